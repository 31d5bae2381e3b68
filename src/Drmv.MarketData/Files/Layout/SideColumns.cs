using System.Globalization;
using Drmv.MarketData.Files.Cells;
using Drmv.MarketData.Files.Tables;

namespace Drmv.MarketData.Files.Layout;

/// <summary>Finds the columns that stand beside the prices: tickers, row numbers and further dates. -1 stands for none.</summary>
internal static class SideColumns
{
    /// <summary>The column that names each row's asset: by ticker if one does, and by something like one if not.</summary>
    public static int Tickers(TableHead head, TableRow header) =>
        head.NamedColumns(header)
            .FindAll(column => Headings.FieldOf(header[column]) is Field.Ticker or Field.AssetName or Field.AssetNumber)
            .FindAll(column => head.Sample.Exists(row => row[column].Length > 0))
            .OrderBy(column => Headings.FieldOf(header[column]) == Field.Ticker ? 0 : 1)
            .ThenBy(column => CellText.LooksLikeTicker(head.Sample[0][column]) ? 0 : 1)
            .FirstOrDefault(-1);

    /// <summary>The first column that is full of words under an unknown heading.</summary>
    public static int SpareText(TableHead head, TableRow header)
    {
        for (var column = 0; column < head.Width; column++)
        {
            if (Headings.FieldOf(header[column]) == Field.Unknown
                && head.HoldsWords(column)
                && !head.HoldsDates(column)
                && head.Sample.TrueForAll(row => row[column].Length > 0))
            {
                return column;
            }
        }

        return -1;
    }

    /// <summary>Whether a column only numbers the rows, as pandas and R do. X and ID are also tickers, so those must count in ones.</summary>
    public static bool IsRowNumber(TableHead head, string heading, int column)
    {
        if (heading.StartsWith("Unnamed:", StringComparison.Ordinal))
        {
            return true;
        }

        if (heading.Length > 5 || CellText.Key(heading) is not ("" or "index" or "id" or "no" or "nr" or "row" or "n" or "x" or "1"))
        {
            return false;
        }

        var numbers = head.Sample.ConvertAll(row => int.TryParse(row[column], CultureInfo.InvariantCulture, out var number) ? number : -1);
        var countsInOnes = numbers.Count > 2 && numbers.Zip(numbers.Skip(1), (a, b) => (long)a - b).All(step => step is 1 or -1);
        var mayBeTicker = CellText.LooksLikeTicker(heading);
        return numbers.TrueForAll(number => number >= 0)
            && (column < head.DateColumn ? countsInOnes || !mayBeTicker : countsInOnes && !mayBeTicker);
    }

    /// <summary>Where each ticker has its own column of dates, reading them all by the first would put prices on the wrong days.</summary>
    public static List<int> OtherDates(TableHead head, TableRow header, bool anyHeading)
    {
        var columns = new List<int>();
        for (var column = 0; column < head.Width; column++)
        {
            var heading = header[column];
            var isNamedAlike = heading.Equals(header[head.DateColumn], StringComparison.OrdinalIgnoreCase);
            var isDates = head.HoldsNumbers(column)
                ? isNamedAlike && head.HoldsDates(column)
                : ((isNamedAlike || anyHeading) && head.HoldsDates(column)) || (isNamedAlike && heading.Any(char.IsLower));
            if (isDates && column != head.DateColumn)
            {
                columns.Add(column);
            }
        }

        return columns;
    }
}
