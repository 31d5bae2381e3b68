using System.Text;
using static Drmv.MarketData.Tests.Files.SmallTable;

namespace Drmv.MarketData.Tests.Files;

/// <summary>One table, saved in every way that people save tables, gives the same bars.</summary>
public sealed class SavedAgainTests : FileTest
{
    private static readonly Dictionary<string, Func<List<string[]>, byte[]>> Ways = new()
    {
        ["plain"] = rows => Bytes(rows),
        ["semicolons"] = rows => Bytes(rows, ";"),
        ["tabs"] = rows => Bytes(rows, "\t"),
        ["bars"] = rows => Bytes(rows, "|"),
        ["spaces after commas"] = rows => Bytes(rows, ", "),
        ["aligned with spaces"] = rows => Utf8(Text(Quoted(rows), "    ")),
        ["all quoted"] = rows => Bytes(Quoted(rows), ", "),
        ["declared separator"] = rows => Utf8("sep=;\n" + Text(rows, ";")),
        ["CRLF"] = rows => Utf8(Text(rows, lineEnd: "\r\n")),
        ["CR"] = rows => Utf8(Text(rows, lineEnd: "\r")),
        ["no last line end"] = rows => Utf8(Text(rows).TrimEnd()),
        ["UTF-8 with a mark"] = rows => Utf8("\uFEFF" + Text(Quoted(rows))),
        ["UTF-16"] = rows => Encoding.Unicode.GetBytes("\uFEFF" + Text(rows, "\t")),
        ["UTF-16 with no mark"] = rows => Encoding.Unicode.GetBytes(Text(rows)),
        ["UTF-16, big-endian"] = rows => Encoding.BigEndianUnicode.GetBytes("\uFEFF" + Text(rows)),
        ["UTF-32"] = rows => Encoding.UTF32.GetBytes("\uFEFF" + Text(rows)),
        ["Windows-1252"] = rows => Encoding.Latin1.GetBytes("Übersicht für März\n" + Text(rows)),
        ["gzip"] = rows => Gzip(Bytes(rows)),
        ["gzip in two parts"] = rows => [.. Gzip(Bytes(rows[..6])), .. Gzip(Bytes(rows[6..]))],
        ["xlsx"] = rows => Xlsx(("Prices", rows)),
        ["xlsx with a sheet of notes"] = rows => Xlsx(("About", [["Made up", "for tests"]]), ("Prices", rows)),
        ["titles"] = rows => Utf8("My prices, as saved\nFrom,2024-03-04\nTo,2024-03-19\n\n# 12 rows\n" + Text(rows)),
        ["footers"] = rows => Utf8(Text(rows) + "\nTotal,12149.58,225.78\n\"Delayed, and not advice.\nSee the terms.\"\n12 rows\n"),
        ["empty rows"] = rows => Utf8(Text(rows, lineEnd: "\n\n,,\n  \n")),
        ["empty columns"] = rows => Bytes(rows.Select(string[] (row) => ["", row[0], "", .. row[1..], ""])),
        ["lower case"] = rows => Utf8(Text(rows).ToLowerInvariant()),
        ["upper case"] = rows => Utf8(Text(rows).ToUpperInvariant()),
        ["columns reversed"] = rows => Bytes(rows.Select(row => row.Reverse().ToArray())),
        ["newest first"] = rows => Bytes([.. rows.TakeWhile(IsHeader), .. rows.SkipWhile(IsHeader).Reverse()]),
        ["shuffled"] = rows =>
            Bytes([.. rows.TakeWhile(IsHeader), .. rows.SkipWhile(IsHeader).Index().OrderBy(row => row.Index * 7 % 5).Select(row => row.Item)]),
        ["joined to itself"] = rows => Bytes([.. rows, .. rows]),
    };

    public static TheoryData<string, string> ShapesAndWays => new(
        from shape in (string[])["wide", "long", "stacked"]
        from way in Ways.Keys
        select (shape, way));

    [Theory]
    [MemberData(nameof(ShapesAndWays))]
    public Task Saving_it_another_way_changes_nothing(string shape, string way) =>
        AssertSame(Ways[way](shape switch { "wide" => Wide(), "long" => Long(), _ => Stacked() }));

    [Theory]
    [InlineData("dd/MM/yyyy")]
    [InlineData("M/d/yyyy")]
    [InlineData("M/d/yy")]
    [InlineData("dd.MM.yyyy")]
    [InlineData("yyyy/MM/dd")]
    [InlineData("yyyyMMdd")]
    [InlineData("d MMM yyyy")]
    [InlineData("d-MMM-yy")]
    [InlineData("ddMMMyyyy")]
    [InlineData("MMM d, yyyy")]
    [InlineData("dddd, MMMM d, yyyy")]
    [InlineData("d. 'März' yyyy")]
    [InlineData("d 'de marzo de' yyyy")]
    [InlineData("yyyy'年'M'月'd'日'")]
    [InlineData("yyyy-MM-dd'T00:00:00.000Z'")]
    [InlineData("yyyy-MM-dd '00:00:00+09:00'")]
    [InlineData("yyyy-MM-dd '23:30:00-05:00'")]
    [InlineData("M/d/yyyy '4:00:00 PM'")]
    [InlineData("ddd MMM dd '16:00:00 EST' yyyy")]
    public Task Dates_may_be_spelt_in_any_way(string format) => AssertSame(Bytes(Wide(date: day => Format(day, format))));

    [Fact]
    public async Task Dates_may_be_counts()
    {
        await AssertSame(Bytes(Wide(date: day => Format(day.ToOADate(), "0"))));
        await AssertSame(Bytes(Wide(date: day => Format(day.AddHours(16).ToOADate(), "0.000"))));
        await AssertSame(Bytes(Wide(date: day => Format((day.AddHours(14.5) - DateTime.UnixEpoch).TotalSeconds, "0"))));
        await AssertSame(Bytes(Wide(date: day => Format((day - DateTime.UnixEpoch).TotalMilliseconds, "0"))));
    }

    [Theory]
    [InlineData(-1, "+00:00")] // Midnight in Frankfurt
    [InlineData(-9, "+00:00")] // Midnight in Tokyo
    [InlineData(-4, "-04:00")] // Midnight in UTC, shown in New York
    [InlineData(28, "+08:00")] // New York's close, shown in Singapore
    public async Task Times_converted_to_a_distant_zone_keep_their_session(int hours, string zone)
    {
        var set = await AssertSame(Bytes(Wide(date: day => Format(day.AddHours(hours), "s") + zone)));
        Assert.Contains("moved by a day", Assert.Single(set.Warnings));
    }

    [Theory]
    [InlineData(",", ",", ".", "#", null)]
    [InlineData(";", "", ",", "#", null)]
    [InlineData(",", ".", ",", "#", null)]
    [InlineData(";", "\u00A0", ",", "# €", "EUR")]
    [InlineData("\t", "'", ".", "CHF #", "CHF")]
    [InlineData(",", ",", ".", "$# ", "USD")]
    [InlineData(",", "", ".", "£#", "GBP")]
    [InlineData(",", "", ".", "#p", "GBp")]
    [InlineData(",", "", ".", "+#E+00", null)]
    [InlineData(",", "", ".", "=\"#\"", null)]
    public async Task Numbers_may_have_any_marks(string separator, string thousands, string mark, string pattern, string? currency)
    {
        string Spell(decimal price) => pattern.Replace("#", Format(price, "N2").Replace(',', '_').Replace(".", mark).Replace("_", thousands));

        var set = await AssertSame(Bytes(Wide(price: Spell), separator));
        Assert.All(set.Series, series => Assert.Equal(currency, series.Currency));
    }

    [Theory]
    [InlineData(1251, "Дата;Цена закрытия|2024-03-04;1,5", null)]
    [InlineData(936, "日期,收盘价|2024-03-04,1.5", null)]
    [InlineData(932, "日付,終値|2024-03-04,1.5", null)]
    [InlineData(949, "일자,종가|2024-03-04,1.5", null)]
    [InlineData(1250, "Data;Zamknięcie|2024-03-04;1,5", null)]
    [InlineData(1252, "Date;Clôture|2024-03-04;1,5\u00A0€", "EUR")]
    public async Task Legacy_code_pages_keep_their_headings(int codePage, string text, string? currency)
    {
        var set = await Get(Write(CodePagesEncodingProvider.Instance.GetEncoding(codePage)!.GetBytes(text.Replace('|', '\n'))));
        Assert.Equal("X 1.5", Closes(set));
        Assert.Equal(currency, set.Series[0].Currency);
    }

    [Fact]
    public async Task A_sheet_may_hold_each_ticker() =>
        await AssertSame(Xlsx([.. Tickers.Select((ticker, i) => (ticker,
            Wide().Skip(1).Select(row => new[] { row[0], row[i + 1] }).Prepend(["Date", "Close"])))]));

    [Fact]
    public Task A_sheet_may_have_remarks_beside_its_table() =>
        AssertSame(Xlsx(("Prices", Wide().Select(string[] (row, i) => [.. row, "", i == 3 ? "checked" : ""]))));

    [Fact]
    public async Task Numbers_stored_in_a_sheet_are_never_ambiguous() =>
        Assert.Equal("AAA 1.234", Closes(await Get(Write(Xlsx(("Prices", [["Date", "AAA"], ["2024-03-04", "1.234"]]))))));

    private static bool IsHeader(string[] row) => !row.Any(cell => cell.StartsWith("2024", StringComparison.Ordinal));

    private static IEnumerable<string[]> Quoted(List<string[]> rows) => rows.Select(row => Array.ConvertAll(row, cell => $"\"{cell}\""));

    private static byte[] Utf8(string text) => Encoding.UTF8.GetBytes(text);

    private async Task<PriceSet> AssertSame(byte[] file)
    {
        var set = await Get(Write(file), Tickers);
        Assert.Equal(Tickers, set.Series.Select(series => series.Ticker));
        Assert.Equal(Bars(0), set.Series[0].Bars);
        Assert.Equal(Bars(1), set.Series[1].Bars);
        return set;
    }
}
