using Drmv.MarketData.Files;
using Drmv.MarketData.Files.Cells;
using Drmv.MarketData.Files.Layout;
using Drmv.MarketData.Files.Tables;
using static System.FormattableString;

namespace Drmv.MarketData.Reference;

/// <summary>Reads a file of dates and yearly rates in percent.</summary>
internal static class RateFile
{
    private const string Example = "a line Date,Rate and then rows such as 2024-01-02,5.25";
    private const string Confirm = "If they are yearly rates in percent, put % in their heading.";

    public static List<(DateOnly Date, double Percent)> Read(string path)
    {
        var table = DatedTable.Read(path, "dates and rates", Example, cell => NumberText.IsNumber(WithoutPercent(cell)));
        var dateColumn = FindDates(table, path);
        var rateColumn = FindRates(table, dateColumn, path);
        var mark = FindDecimalMark(table, rateColumn);
        var rates = new Dictionary<DateOnly, double>();
        foreach (var row in table.Rows)
        {
            var date = table.DateAt(row, dateColumn);
            if (RateAt(table, row, rateColumn, mark) is { } rate && !rates.TryAdd(date, rate) && rates[date] != rate)
            {
                throw FileErrors.Of($"{row.Place}: {date:O} has a second, different rate. Keep one series, with one rate for each date.");
            }
        }

        if (!table.Mentions("%") && !table.Mentions("percent") && !table.Rows.Exists(row => row[rateColumn].Contains('%')))
        {
            CheckUnit(rates, path);
        }

        return [.. rates.Select(rate => (rate.Key, rate.Value))];
    }

    private static ReadOnlySpan<char> WithoutPercent(ReadOnlySpan<char> cell) => cell.TrimEnd("% ");

    private static int FindDates(DatedTable table, string path)
    {
        var columns = Enumerable.Range(0, table.Width).Where(table.HoldsDates).ToList();
        var named = columns.FindAll(column => Headings.FieldOf(table.Header[column]) == Field.Date);
        return (named.Count > 0 ? named : columns) is [var only]
            ? only
            : throw FileErrors.Of($"{path} needs one column of dates, and has {(columns.Count == 0 ? "none" : "several")}. Write it as {Example}.");
    }

    private static int FindRates(DatedTable table, int dateColumn, string path)
    {
        if (table.Header.Line > 0 && table.Rows.Find(row => row.IsRagged(table.Header.FilledWidth, int.MaxValue) && row.Count > table.Header.FilledWidth) is { } wide)
        {
            throw FileErrors.Ragged(wide.Source, wide.Line, wide.Count, table.Header.FilledWidth);
        }

        var columns = Enumerable.Range(0, table.Width)
            .Where(column => column != dateColumn && table.Rows.Exists(row => NumberText.IsNumber(WithoutPercent(row[column]))))
            .Where(column => column > 0 || table.Header.Line == 0 || table.Header[0].Length > 0)
            .ToList();
        return columns is [var only] ? only : throw FileErrors.Of(columns.Count == 0
            ? $"{path} has no column of rates. Write it as {Example}."
            : $"{path} has several columns of numbers: {FileErrors.Few(columns.ConvertAll(table.NameOf))}. Keep only the dates and one rate.");
    }

    /// <summary>No rate is in the thousands, so whichever mark the column has is its decimal mark.</summary>
    private static char FindDecimalMark(DatedTable table, int column) =>
        table.Rows.Exists(row => row[column].Contains(',')) && !table.Rows.Exists(row => HasDecimalPoint(row, column)) ? ',' : '.';

    private static bool HasDecimalPoint(StoredRow row, int column) =>
        row[column].Contains('.') && !NumberText.IsGap(row[column]) && !row.IsStoredAsNumber(column);

    private static double? RateAt(DatedTable table, StoredRow row, int column, char mark)
    {
        if (NumberText.IsGap(row[column]))
        {
            return null;
        }

        var isNumber = NumberText.TryParse(WithoutPercent(row[column]), row.IsStoredAsNumber(column) ? '.' : mark, out var rate, out var currency);
        return isNumber && currency is null && rate is > -10 and < 200
            ? rate
            : throw FileErrors.Of($"{table.PlaceOf(row, column)}: {FileErrors.Quote(row[column])} is not a yearly rate in percent. "
                + "Write 5.25 for 5.25%, or leave the cell empty.");
    }

    private static void CheckUnit(Dictionary<DateOnly, double> rates, string path)
    {
        var sizes = rates.Values.Select(Math.Abs).Order().ToList();
        if (sizes[sizes.Count / 2] > 20)
        {
            throw FileErrors.Of(Invariant($"{path} has values around {sizes[sizes.Count / 2]:G4}, which look like prices or basis points, not rates. ") + Confirm);
        }

        // Bills did pay a few hundredths of a percent for years, so the dates decide how small a rate is believable.
        var isEraOfZeroRates = rates.Keys.All(date => date.Year is (>= 1932 and <= 1947) or (>= 2009 and <= 2021));
        if (sizes[^1] > 0 && sizes[^1] < (isEraOfZeroRates ? 0.03 : 0.2))
        {
            throw FileErrors.Of(Invariant($"{path} has no value above {sizes[^1]:G3}, so its rates look like fractions. Write 5.25 for 5.25%. ") + Confirm);
        }
    }
}
