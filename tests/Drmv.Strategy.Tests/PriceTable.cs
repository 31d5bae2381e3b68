using System.Collections.Concurrent;
using System.Globalization;

namespace Drmv.Strategy.Tests;

/// <summary>A clean table of weekly closes: our made-up one, or one from ../shared/prices.</summary>
internal sealed class PriceTable
{
    private static readonly ConcurrentDictionary<string, Lazy<PriceTable>> Tables = new();
    private readonly double[][] _rows;

    private PriceTable(string path)
    {
        string[][] lines = [.. File.ReadLines(path).Select(line => line.Split(','))];
        Tickers = lines[0][1..];
        Weeks = [.. lines.Skip(1).Select(cells => Friday(Date(cells[0])))];
        _rows = [.. lines.Skip(1).Select(cells => Array.ConvertAll(cells[1..], Price))];
    }

    public static string OwnFolder { get; } = Path.Combine(Repository.Root, "tests", "Drmv.Strategy.Tests", "Reference");

    public string[] Tickers { get; }

    public DateOnly[] Weeks { get; }

    public static PriceTable Read(string file) => Tables.GetOrAdd(
        Path.Combine(OwnFolder, file) is var own && File.Exists(own) ? own : Repository.Shared($"prices/{file}"), path => new(() => new PriceTable(path))).Value;

    public static DateOnly Date(string text) => DateOnly.Parse(text, CultureInfo.InvariantCulture);

    public int RowOf(string week) => Array.IndexOf(Weeks, Date(week));

    public double Return(int row, int column) => (_rows[row][column] / _rows[row - 1][column]) - 1;

    /// <summary>The returns up to a row: by default, of every ticker that has them all.</summary>
    public ReturnWindow Window(int lastRow, int weeks, string[]? tickers = null)
    {
        var rows = Enumerable.Range(lastRow - weeks + 1, weeks);
        tickers ??= [.. Tickers.Where((_, column) => rows.All(row => double.IsFinite(Return(row, column))))];
        var columns = Array.ConvertAll(tickers, ticker => Array.IndexOf(Tickers, ticker));
        return new ReturnWindow(Weeks[lastRow], tickers, [.. columns.SelectMany(column => rows.Select(row => Return(row, column)))]);
    }

    private static DateOnly Friday(DateOnly day) => day.AddDays(DayOfWeek.Friday - day.DayOfWeek);

    private static double Price(string cell) => cell.Length == 0 ? double.NaN : double.Parse(cell, CultureInfo.InvariantCulture);
}
