namespace Drmv.MarketData.Files;

/// <summary>The dates and numbers read from a table, row by row, in blocks that are never copied as it grows. A gap is NaN.</summary>
internal sealed class PriceGrid
{
    private const int NumbersPerBlock = 8192;

    /// <summary>A long table has a grid for each of thousands of tickers, so a block must be small.</summary>
    private const int MaxRowsPerBlock = 64;

    /// <summary>A row is the bits of its time, and then its numbers.</summary>
    private readonly List<double[]> blocks = [];
    private readonly int[] slots;
    private readonly int width;
    private readonly int rowBits;

    /// <param name="columns">The table's columns that are kept, in the order in which a row's numbers will come.</param>
    /// <param name="tableWidth">The number of columns in the table.</param>
    public PriceGrid(int[] columns, int tableWidth)
        : this(1 + columns.Length, new int[tableWidth])
    {
        for (var slot = 0; slot < columns.Length; slot++)
        {
            slots[columns[slot]] = 1 + slot;
        }
    }

    private PriceGrid(int width, int[] slots)
    {
        this.slots = slots;
        this.width = width;
        rowBits = int.Log2(Math.Clamp(NumbersPerBlock / width, 1, MaxRowsPerBlock));
    }

    public int Rows { get; private set; }

    /// <summary>The number in a row and a column of the table; NaN for the column -1.</summary>
    public double this[int row, int column] => column < 0 ? double.NaN : blocks[row >> rowBits][StartOf(row) + slots[column]];

    /// <summary>A row's date, with its time of day as written.</summary>
    public DateTime TimeOf(int row) => new(BitConverter.DoubleToInt64Bits(blocks[row >> rowBits][StartOf(row)]));

    /// <summary>A grid with the same columns and no rows.</summary>
    public PriceGrid Empty() => new(width, slots);

    /// <summary>Adds a row, for the caller to fill.</summary>
    public Span<double> AddRow(DateTime time)
    {
        var start = StartOf(Rows++);
        if (start == 0)
        {
            blocks.Add(new double[width << rowBits]);
        }

        blocks[^1][start] = BitConverter.Int64BitsToDouble(time.Ticks);
        return blocks[^1].AsSpan(start + 1, width - 1);
    }

    private int StartOf(int row) => (row & ((1 << rowBits) - 1)) * width;
}
