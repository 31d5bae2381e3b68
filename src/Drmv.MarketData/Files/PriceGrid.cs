namespace Drmv.MarketData.Files;

/// <summary>The numbers read from a table, row by row, in blocks that are never copied as it grows. A gap is NaN.</summary>
internal sealed class PriceGrid
{
    private const int NumbersPerBlock = 8192;

    private readonly List<double[]> blocks = [];
    private readonly int[] slots;
    private readonly int width;
    private readonly int rowBits;

    /// <param name="columns">The table's columns that are kept, in the order in which a row's numbers will come.</param>
    /// <param name="tableWidth">The number of columns in the table.</param>
    public PriceGrid(int[] columns, int tableWidth)
    {
        width = columns.Length;
        rowBits = int.Log2(Math.Max(1, NumbersPerBlock / width));
        slots = new int[tableWidth];
        for (var slot = 0; slot < width; slot++)
        {
            slots[columns[slot]] = slot;
        }
    }

    /// <summary>Each row's date, with its time of day as written.</summary>
    public List<DateTime> Times { get; } = [];

    /// <summary>The number in a row and a column of the table; NaN for the column -1.</summary>
    public double this[int row, int column] =>
        column < 0 ? double.NaN : blocks[row >> rowBits][((row & ((1 << rowBits) - 1)) * width) + slots[column]];

    /// <summary>Adds a row, for the caller to fill.</summary>
    public Span<double> AddRow(DateTime time)
    {
        var place = Times.Count & ((1 << rowBits) - 1);
        if (place == 0)
        {
            blocks.Add(new double[width << rowBits]);
        }

        Times.Add(time);
        return blocks[^1].AsSpan(place * width, width);
    }
}
