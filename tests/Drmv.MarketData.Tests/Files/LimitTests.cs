using System.Buffers.Binary;
using System.Globalization;
using System.IO.Compression;
using System.Text;

namespace Drmv.MarketData.Tests.Files;

public sealed class LimitTests : FileTest
{
    private const int Megabyte = 1 << 20;

    [Fact]
    public async Task Ten_thousand_tickers_are_the_most()
    {
        Assert.Equal(10_000, (await Get(Write(Wide(10_000, 3)))).Series.Count);
        await AssertRefusedWithin(40, Write(Wide(10_001, 3)), "10,000 tickers");
        await AssertRefusedWithin(40,
            Write("Date,Symbol,Close|" + string.Join('|', Tickers(200_000).Select(t => $"2024-03-04,{t},1.5"))), "10,000 tickers");
    }

    [Fact]
    public Task A_file_over_a_gigabyte_is_refused_unread()
    {
        var path = Write("Date,A|2024-03-04,1");
        using (var file = File.OpenWrite(path))
        {
            file.SetLength((1L << 30) + 1);
        }

        return AssertRefusedWithin(1, path, "more than 1 GB");
    }

    [Fact]
    public Task A_gzip_file_that_unpacks_to_over_a_gigabyte_is_refused()
    {
        var rows = SmallTable.Gzip(Encoding.ASCII.GetBytes(string.Concat(Enumerable.Repeat("2024-03-04,1.25\n", Megabyte / 16))));
        return AssertRefusedWithin(2, Write([.. SmallTable.Gzip("Date,A\n"u8.ToArray()),
            .. Enumerable.Repeat(rows, 1024).SelectMany(part => part)]), "unpacks to more than 1 GB");
    }

    [Fact]
    public Task A_workbook_that_unpacks_to_over_a_gigabyte_is_refused()
    {
        const int LengthInDirectoryEntry = 24;
        var workbook = SmallTable.Xlsx(("Prices", SmallTable.Wide()));
        var entry = workbook.AsSpan().LastIndexOf("PK\u0001\u0002"u8);
        BinaryPrimitives.WriteInt32LittleEndian(workbook.AsSpan(entry + LengthInDirectoryEntry), int.MaxValue);
        return AssertRefusedWithin(2, Write(workbook), "unpacks to more than 1 GB");
    }

    [Fact]
    public Task A_sheet_with_a_cell_in_its_far_corner_is_refused() =>
        AssertRefusedWithin(20, WithCell("<x:row r=\"1048576\"><x:c r=\"XFD1048576\"><x:v>1</x:v></x:c></x:row>"), "100,000,000 cells");

    [Fact]
    public async Task Memory_grows_in_step_with_the_sheets()
    {
        var rows = SmallTable.Wide().Select(row => row[..2]).Skip(1).Prepend(["Date", "Close"]);
        byte[] Sheets(int count) => SmallTable.Xlsx([.. Tickers(count).Select(name => (name, rows))]);

        var (few, many) = (Write(Sheets(5), "few.xlsx"), Write(Sheets(50), "many.xlsx"));
        Assert.Equal(50, (await Get(many)).Series.Count);
        Assert.InRange(Allocated(() => Get(many)), 1, 12 * Allocated(() => Get(few)));
    }

    [Theory]
    [InlineData("", 'x')]
    [InlineData("", ',')]
    [InlineData("Date,A\n2024-03-04,\"", '\n')]
    public Task An_endless_line_is_refused(string start, char filler) =>
        AssertRefusedWithin(120, Write(SmallTable.Gzip(Encoding.ASCII.GetBytes(start + new string(filler, 30 * Megabyte)))),
            "4,000,000 characters");

    [Fact]
    public async Task Memory_grows_in_step_with_the_tickers()
    {
        var (few, many) = (Write(Wide(200, 300), "few.csv"), Write(Wide(2000, 300), "many.csv"));
        await Get(few);
        Assert.InRange(Allocated(() => Get(many)), 1, 12 * Allocated(() => Get(few)));
    }

    private static IEnumerable<string> Tickers(int count) =>
        Enumerable.Range(0, count).Select(i => "T" + i.ToString(CultureInfo.InvariantCulture));

    private static string Wide(int tickers, int days)
    {
        var prices = string.Concat(Enumerable.Repeat(",1.5", tickers));
        var rows = Enumerable.Range(0, days).Select(day => SmallTable.Format(new DateOnly(2020, 1, 1).AddDays(day), "O") + prices);
        return $"Date,{string.Join(',', Tickers(tickers))}|{string.Join('|', rows)}";
    }

    /// <summary>The feed works on the caller's thread, so that thread's count covers it.</summary>
    private static long Allocated(Func<Task> read)
    {
        var before = GC.GetAllocatedBytesForCurrentThread();
        Assert.True(read().IsCompleted);
        return GC.GetAllocatedBytesForCurrentThread() - before;
    }

    private static async Task AssertRefusedWithin(int megabytes, string path, string message)
    {
        Task reading = Task.CompletedTask;
        Assert.InRange(Allocated(() => reading = Get(path)), 0, megabytes * Megabyte);
        Assert.Contains(message, await Refusal(reading));
    }

    private string WithCell(string row)
    {
        var path = Write(SmallTable.Xlsx(("Prices", SmallTable.Wide())));
        using var archive = ZipFile.Open(path, ZipArchiveMode.Update);
        using var sheet = archive.GetEntry("xl/worksheets/sheet1.xml")!.Open();
        var xml = new StreamReader(sheet).ReadToEnd().Replace("</x:sheetData>", row + "</x:sheetData>");
        sheet.SetLength(0);
        sheet.Write(Encoding.UTF8.GetBytes(xml));
        return path;
    }
}
