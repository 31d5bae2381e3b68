using Drmv.MarketData.Tests.Feeds;

namespace Drmv.MarketData.Tests.Quality;

public enum Route
{
    File,
    Yahoo,
}

/// <summary>Takes the same rows to the audit as a file, and as a reply over HTTP.</summary>
public abstract class AuditRig : FeedRig
{
    private protected async Task<AssetWeeks> AuditAsync(Route route, YahooRow[] rows, string? file = null, DateOnly? to = null)
    {
        Clock.SetUtcNow(new DateTimeOffset(2026, 6, 1, 0, 0, 0, TimeSpan.Zero));
        var request = new PriceRequest { Tickers = ["ABC"], LastSession = rows[^1].Date };
        PriceSet prices;
        if (route == Route.File)
        {
            var feed = new FileFeed(Cache.Write("ABC.csv", file ?? YahooRow.ToCsv(rows)));
            prices = await feed.GetPricesAsync(request, Cancellation);
        }
        else
        {
            Server.Script(YahooRow.ToReply(rows));
            using var feed = Feed(Vendor.Yahoo, Options with { CacheFolder = null });
            prices = await feed.GetPricesAsync(request, Cancellation);
        }

        var options = new WeekOptions { Calendar = TradingCalendar.Nyse(), Now = Clock.GetUtcNow(), To = to, KeepFollowingWeek = to is null };
        return WeeklyPrices.Build(prices, options).Assets[0];
    }

    /// <summary>What a holder earns between two days, from the closes, splits and dividends that an account sees.</summary>
    protected static double HoldersReturn(AssetWeeks asset, DateOnly from, DateOnly to)
    {
        var (shares, cash) = (1.0, 0.0);
        foreach (var action in asset.Actions.Where(action => asset.IsAsTraded && action.ExDate > from && action.ExDate <= to))
        {
            shares *= action.SplitRatio;
            cash += shares * action.Dividend;
        }

        return (((shares * asset.BarOn(to)!.Value.Close) + cash) / asset.BarOn(from)!.Value.Close) - 1;
    }

    protected static double AdjustedReturn(AssetWeeks asset, DateOnly from, DateOnly to) =>
        (asset.BarOn(to)!.Value.AdjustedClose / asset.BarOn(from)!.Value.AdjustedClose) - 1;

    /// <summary>Whether a finding names the ticker and one of these days.</summary>
    protected static bool IsNamed(AssetWeeks asset, DateOnly first, DateOnly last) => asset.Findings.Any(finding =>
        finding.Message.StartsWith("ABC ", StringComparison.Ordinal)
        && Enumerable.Range(0, last.DayNumber - first.DayNumber + 1).Any(days => finding.Message.Contains($"{first.AddDays(days):O}", StringComparison.Ordinal)));
}
