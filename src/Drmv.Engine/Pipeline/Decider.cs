using Drmv.Engine.Accounting;
using Drmv.Engine.Sizing;
using Drmv.MarketData;
using Drmv.Strategy;

namespace Drmv.Engine.Pipeline;

/// <summary>Gives the θ of a window. A replay supplies one that works ahead on other cores.</summary>
public delegate double RadiusSource(ReturnWindow window, BootstrapOptions options);

/// <summary>Estimates θ, solves, and sizes the orders, for an account that is valued at the week's close.</summary>
public static class Decider
{
    /// <exception cref="AllocationException">There is no proved answer.</exception>
    /// <exception cref="MarketDataException">No asset has a full window.</exception>
    public static (Decision Decision, DecisionInputs Inputs) Decide(
        Account account, RebalanceOptions rules, PointInTimePrices prices, Universe universe, DateOnly week, RadiusSource? radius = null)
    {
        var window = universe.Window ?? throw Universe.TooLittleHistory(prices, rules, week);
        var book = universe.Assets.Select(asset => Quote(account, prices, asset, week)).ToList();
        var inputs = new DecisionInputs(window, DriftedWeights(book), rules.Strategy);
        var strategy = rules.BootstrapsTheta && radius is not null
            ? rules.Strategy with { Theta = radius(window, rules.Strategy.Bootstrap) }
            : rules.Strategy;
        var allocation = Allocator.Allocate(window, strategy, inputs.Held);

        var excluded = universe.Excluded;
        if (book.Count(line => line.Held > 0) < account.Positions.Count)
        {
            excluded = AddLeavers(account, prices, week, universe, book);
        }

        var assets = new SizingAsset[book.Count];
        for (var line = 0; line < assets.Length; line++)
        {
            assets[line] = new(book[line].Mark.Price, book[line].Held, line < allocation.Weights.Count ? allocation.Weights[line] : 0);
        }

        var trades = OrderSizer.Size(assets, account.Cash - account.Owed, rules.Terms);
        var orders = SellsThenBuys(book, trades.Quantities);
        return (new(week, strategy.Model, allocation, excluded, orders, Math.Max(0, trades.CashAfter), trades.Distance), inputs);
    }

    private static Line Quote(Account account, PointInTimePrices prices, int asset, DateOnly week)
    {
        var ticker = prices.TickerOf(asset);
        return account.Positions.TryGetValue(ticker, out var position)
            ? new(ticker, position.Quantity, position.Mark)
            : new(ticker, 0, prices.MarkOf(asset, prices.CloseOf(asset, week)!.Value));
    }

    /// <summary>Scaled to sum to 1 over this week's assets, so that new cash and forced sales do not count as turnover.</summary>
    private static double[]? DriftedWeights(List<Line> book)
    {
        var weights = new double[book.Count];
        var total = 0.0;
        for (var line = 0; line < weights.Length; line++)
        {
            weights[line] = (double)book[line].Held * (double)book[line].Mark.Price;
            total += weights[line];
        }

        for (var line = 0; line < weights.Length; line++)
        {
            weights[line] /= total;
        }

        return total > 0 ? weights : null;
    }

    /// <summary>A holding outside this week's assets is sold if it has a price. Without one it is frozen, and stays.</summary>
    private static List<Exclusion> AddLeavers(Account account, PointInTimePrices prices, DateOnly week, Universe universe, List<Line> book)
    {
        var excluded = universe.Excluded.ToList();
        var leavers = account.Positions.Keys.Except(universe.Window!.Tickers, StringComparer.OrdinalIgnoreCase);
        foreach (var ticker in leavers.Order(StringComparer.OrdinalIgnoreCase))
        {
            var asset = prices.IndexOf(ticker);
            var isPriced = asset >= 0 && prices.CloseOf(asset, week) is not null;
            if (isPriced)
            {
                book.Add(Quote(account, prices, asset, week));
            }

            if (!excluded.Exists(left => left.Ticker.Equals(ticker, StringComparison.OrdinalIgnoreCase)))
            {
                excluded.Add(new(ticker, isPriced ? "no longer in Tickers" : Universe.NoPrice));
            }
        }

        return excluded;
    }

    private static Order[] SellsThenBuys(List<Line> book, decimal[] quantities)
    {
        var orders = new Order[quantities.Count(quantity => quantity != 0)];
        var placed = 0;
        foreach (var sign in (ReadOnlySpan<int>)[-1, 1])
        {
            for (var line = 0; line < quantities.Length; line++)
            {
                if (Math.Sign(quantities[line]) == sign)
                {
                    orders[placed++] = new(book[line].Ticker, quantities[line], book[line].Mark);
                }
            }
        }

        return orders;
    }

    private readonly record struct Line(string Ticker, decimal Held, Mark Mark);
}
