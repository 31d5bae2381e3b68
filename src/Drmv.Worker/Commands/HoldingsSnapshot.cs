using Drmv.Engine.Accounting;
using Drmv.MarketData;

namespace Drmv.Worker.Commands;

/// <summary>A holdings file as an account that the pipeline can decide from.</summary>
/// <param name="Outside">Positions in other tickers, which are left alone.</param>
internal sealed record HoldingsSnapshot(Account Account, IReadOnlyList<Holding> Outside, IReadOnlyList<string> Warnings)
{
    /// <summary>A week or two of prices seldom moves a position's value this much. A split or a wrong unit does.</summary>
    private const decimal SuspectDifference = 0.25m;

    /// <param name="prices">Up to the day of the holdings, which may be after the week.</param>
    public static HoldingsSnapshot Read(string path, string? accountName, PointInTimePrices prices, DateOnly week)
    {
        var options = new HoldingsOptions { Tickers = [.. Enumerable.Range(0, prices.Count).Select(prices.TickerOf)] };
        var held = Pick(HoldingsFile.Read(path, options), accountName, path);
        var warnings = held.Warnings.ToList();

        // Every priced asset gets a position, empty if need be, because orders are sized at the positions' marks.
        var positions = new Dictionary<string, Position>(StringComparer.OrdinalIgnoreCase);
        for (var asset = 0; asset < prices.Count; asset++)
        {
            if (MarkOnLatestShares(prices, asset, week, warnings) is { } mark)
            {
                positions[prices.TickerOf(asset)] = new(0, mark);
            }
        }

        foreach (var holding in held.Positions.Where(holding => prices.IndexOf(holding.Symbol) >= 0))
        {
            if (positions.TryGetValue(holding.Symbol, out var empty))
            {
                positions[holding.Symbol] = empty with { Quantity = QuantityOf(holding, empty.Mark.Price, path, warnings) };
            }
            else
            {
                warnings.Add($"{holding.Symbol} has no price in the week of {week:O}, so that position is left as it is.");
            }
        }

        // A margin loan is money to raise, like a withdrawal.
        var account = new Account { Cash = Math.Max(0, held.Cash), Owed = Math.Max(0, -held.Cash), Positions = positions };
        return account.Equity() > account.Owed
            ? new(account, [.. held.Positions.Where(holding => prices.IndexOf(holding.Symbol) < 0)], warnings)
            : throw new MarketDataException(
                MarketDataFault.BadData,
                $"{path} has nothing to invest: no cash, and no position in the portfolio's tickers. Add a $CASH row, or check Tickers.");
    }

    private static Mark? MarkOnLatestShares(PointInTimePrices prices, int asset, DateOnly week, List<string> warnings)
    {
        if (prices.CloseOf(asset, week) is not { } bar)
        {
            return null;
        }

        foreach (var split in prices.ActionsBetween(asset, bar.Date, prices.LastDay).Where(action => action.SplitRatio != 1))
        {
            bar = bar with { Close = bar.Close / split.SplitRatio };
            warnings.Add($"{prices.TickerOf(asset)} split on {split.ExDate:O}. Its holding is taken to be in the new shares, and so are its orders.");
        }

        return prices.MarkOf(asset, bar);
    }

    private static decimal QuantityOf(Holding holding, decimal price, string path, List<string> warnings)
    {
        if ((holding.Quantity ?? holding.Value) is < 0 or > 1e13m)
        {
            throw new MarketDataException(
                MarketDataFault.BadData,
                $"{path} holds {holding.Quantity ?? holding.Value} of {holding.Symbol}. Only long positions up to 1e13 can be rebalanced: "
                + "correct the row, or leave the ticker out of Tickers.");
        }

        if (holding is { Quantity: { } quantity, Value: > 0 and var value } && Math.Abs((quantity * price) - value) > SuspectDifference * value)
        {
            warnings.Add(
                $"{path} values {holding.Symbol} at {value:N2}, but its {quantity} shares come to {quantity * price:N2} at the price used. "
                + "Check for a split, another currency or old prices before you place these orders.");
        }

        return holding.Quantity ?? Math.Round(holding.Value!.Value / price, 9);
    }

    private static HoldingsAccount Pick(IReadOnlyList<HoldingsAccount> accounts, string? name, string path)
    {
        var exact = accounts.Where(account => account.Name.Equals(name, StringComparison.OrdinalIgnoreCase)).ToList();
        var matches = exact.Count > 0 ? exact : [.. accounts.Where(account => account.Name.Contains(name ?? "", StringComparison.OrdinalIgnoreCase))];
        if (matches is [var only])
        {
            return only;
        }

        var problem = name is null ? $"{path} holds {accounts.Count} accounts" : $"--account \"{name}\" matches {matches.Count} of the accounts in {path}";
        throw new DrmvException(
            ExitCode.BadUsage,
            $"{problem}. Pick one with --account and a part of its name:{string.Concat(accounts.Select(account => $"\n  {account.Name}"))}");
    }
}
