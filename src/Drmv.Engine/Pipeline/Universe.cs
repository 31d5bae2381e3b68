using System.Buffers;
using System.Numerics;
using System.Runtime.CompilerServices;
using Drmv.Engine.Accounting;
using Drmv.MarketData;
using Drmv.Strategy;

namespace Drmv.Engine.Pipeline;

/// <summary>The assets that a week's decision may use, and their returns. It depends on the prices and the rules, never on the account.</summary>
/// <param name="Window">Null where no asset qualifies.</param>
/// <param name="Assets">For each of the window's tickers, its place in the prices.</param>
/// <param name="Excluded">The candidates that do not qualify.</param>
internal sealed record Universe(ReturnWindow? Window, List<int> Assets, IReadOnlyList<Exclusion> Excluded)
{
    public const string NoPrice = "no price this week";
    public const string Halted = "no price in the week's last session";
    public const string Unmoved = "its price has not moved for eight weeks";
    public const string NotMember = "not in the index this week";

    public static Universe Of(PointInTimePrices prices, RebalanceOptions rules, DateOnly week)
    {
        var excluded = new List<Exclusion>();
        var candidates = Candidates(prices, rules, excluded);
        var last = prices.IndexOfWeek(week);
        var assets = new List<int>(candidates.Count);
        var returns = ArrayPool<double>.Shared.Rent(candidates.Count * rules.Window);
        var closes = prices.ClosesOf(week);
        foreach (var asset in candidates)
        {
            var reason = WhyNotTradable(prices, rules, asset, closes[asset])
                ?? (rules.Members?.Contains(prices.TickerOf(asset), week) == false ? NotMember : null)
                ?? ReadReturns(prices, rules, asset, last, returns.AsSpan(assets.Count * rules.Window, rules.Window));
            if (reason is null)
            {
                assets.Add(asset);
            }
            else
            {
                excluded.Add(new(prices.TickerOf(asset), reason));
            }
        }

        var window = assets.Count == 0 ? null : new ReturnWindow(week, assets.ConvertAll(prices.TickerOf), returns.AsSpan(0, assets.Count * rules.Window));
        ArrayPool<double>.Shared.Return(returns);
        return new(window, assets, excluded);
    }

    /// <summary>All that <see cref="Of"/> reads of the rules. Rules with equal keys have the same universe in every week.</summary>
    public static object KeyOf(RebalanceOptions rules) =>
        (rules.Window, string.Join('\n', rules.Tickers), rules.Members, rules.CashFund, rules.Benchmark, string.Join('\n', rules.SteadyPrices));

    public static string? WhyNotTradable(PointInTimePrices prices, RebalanceOptions rules, int asset, DateOnly week) =>
        WhyNotTradable(prices, rules, asset, prices.ClosesOf(week)[asset]);

    public static MarketDataException TooLittleHistory(PointInTimePrices prices, RebalanceOptions rules, DateOnly week) => new(
        MarketDataFault.BadData,
        $"Too little history in {prices.Source}: a window of {rules.Window} weeks ending {week:O} needs weekly prices from "
        + $"{week.AddDays(-7 * rules.Window):O}, and no ticker {(rules.Members is { } members ? $"that {members.Source} lists then " : "")}has them all "
        + $"(the prices read start in the week of {prices.FirstWeek:O}). "
        + "Supply more history, choose a later date, or lower RebalanceOptions.Window.");

    private static string? WhyNotTradable(PointInTimePrices prices, RebalanceOptions rules, int asset, in WeekClose close) =>
        !close.Exists ? NoPrice : !close.IsOfLastSession ? Halted : prices.IsUnmoved(asset, close, rules) ? Unmoved : null;

    private static List<int> Candidates(PointInTimePrices prices, RebalanceOptions rules, List<Exclusion> excluded)
    {
        excluded.AddRange(rules.Tickers.Where(ticker => prices.IndexOf(ticker) < 0).Select(ticker => new Exclusion(ticker, NoPrice)));
        var listed = rules.Tickers.Count == 0 ? Enumerable.Range(0, prices.Count) : rules.Tickers.Select(prices.IndexOf).Where(asset => asset >= 0).Order();
        var candidates = listed.ToList();
        if ((rules.CashFund ?? rules.Benchmark) is not null)
        {
            candidates.RemoveAll(asset => rules.IsOnlyForReference(prices.TickerOf(asset)));
        }

        return candidates;
    }

    /// <summary>Fills in the returns of the weeks up to <paramref name="last"/>, or says why it cannot.</summary>
    private static string? ReadReturns(PointInTimePrices prices, RebalanceOptions rules, int asset, int last, Span<double> returns)
    {
        var closes = prices.AdjustedCloses(asset);
        var maxGaps = rules.MaxGaps;
        var first = last - returns.Length;
        if (first >= 0 && TryReadPlainReturns(closes[first..(last + 1)], returns))
        {
            return null;
        }

        var start = first;
        while (start >= 0 && first - start < maxGaps && double.IsNaN(closes[start]))
        {
            start--;
        }

        if (start < 0 || double.IsNaN(closes[start]))
        {
            return "less history than the window";
        }

        var previous = closes[start];
        var gaps = start < first ? 1 : 0;

        // Counted from the window's start, so that a live run, which reads no further back, agrees with a replay.
        var unmoved = 0;
        for (var week = 0; week < returns.Length; week++)
        {
            var close = closes[first + 1 + week];
            if (double.IsNaN(close))
            {
                (gaps, unmoved, close) = (gaps + 1, unmoved + 1, previous);
            }
            else if (close != previous)
            {
                unmoved = 0;
            }
            else if (++unmoved >= RebalanceOptions.UnmovedWeeks && !prices.MayStandStill(asset, prices.FirstWeek.AddDays(7 * (first + 1 + week)), rules))
            {
                gaps++;
            }

            returns[week] = (close / previous) - 1;
            previous = close;
        }

        return gaps > maxGaps ? "prices missing in more than a tenth of the window" : null;
    }

    /// <summary>The usual case, several weeks at a time. False where a close is missing or repeats the one before.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static bool TryReadPlainReturns(ReadOnlySpan<double> closes, Span<double> returns)
    {
        var last = returns.Length - Vector<double>.Count;
        var moved = Vector<long>.AllBitsSet;
        for (var next = 0; last >= 0 && next < returns.Length; next += Vector<double>.Count)
        {
            var week = Math.Min(next, last);
            var (previous, close) = (new Vector<double>(closes[week..]), new Vector<double>(closes[(week + 1)..]));
            moved &= Vector.LessThan(close, previous) | Vector.GreaterThan(close, previous);
            ((close / previous) - Vector<double>.One).CopyTo(returns[week..]);
        }

        return last >= 0 && moved == Vector<long>.AllBitsSet;
    }
}
