using System.Globalization;

namespace Drmv.MarketData.Tests.Files;

/// <summary>Writes files and reads them through the public feed. In the text of a file, | stands for a line end.</summary>
public abstract class FileTest : IDisposable
{
    private protected TempFolder Folder { get; } = new();

    public void Dispose()
    {
        Folder.Dispose();
        GC.SuppressFinalize(this);
    }

    protected static Task<PriceSet> Get(IPriceFeed feed, params string[] tickers) =>
        feed.GetPricesAsync(new PriceRequest { Tickers = tickers, LastSession = new DateOnly(2026, 1, 2) },
            TestContext.Current.CancellationToken);

    protected static Task<PriceSet> Get(string path, params string[] tickers) => Get(new FileFeed(path), tickers);

    /// <summary>The message with which a reading is refused.</summary>
    protected static async Task<string> Refusal(Task reading)
    {
        var error = await Assert.ThrowsAsync<MarketDataException>(() => reading);
        Assert.Equal(MarketDataFault.BadData, error.Fault);
        return error.Message;
    }

    /// <summary>The adjusted closes, as in "A 1.5 2; B 3".</summary>
    protected static string Closes(PriceSet set) =>
        string.Join("; ", set.Series.Select(series =>
            string.Join(' ', series.Bars.Select(bar => bar.AdjustedClose.ToString(CultureInfo.InvariantCulture)).Prepend(series.Ticker))));

    protected static string Dates(PriceSet set) =>
        string.Join(' ', set.Series[0].Bars.Select(bar => bar.Date.ToString("O", CultureInfo.InvariantCulture)));

    protected string Write(string text, string name = "X.csv") => Folder.Write(name, text.Replace('|', '\n') + "\n");

    protected string Write(byte[] bytes, string name = "X.csv")
    {
        File.WriteAllBytes(Folder.PathOf(name), bytes);
        return Folder.PathOf(name);
    }

    protected Task<PriceSet> Read(string text, params string[] tickers) => Get(Write(text), tickers);
}
