using Drmv.MarketData;
using Drmv.Worker.Holdings;
using Drmv.Worker.Trading;

namespace Drmv.Worker.Commands;

/// <summary>A holdings file as an account that the pipeline can decide from.</summary>
/// <param name="Outside">Positions in other tickers, which are left alone.</param>
internal sealed record StartingPoint(Account Account, IReadOnlyList<Holding> Outside, IReadOnlyList<string> Warnings)
{
    public static StartingPoint Read(string path, string? accountName, KnownPrices prices, DateOnly week)
    {
        var held = Pick(HoldingsFile.Read(path, [.. Enumerable.Range(0, prices.Count).Select(prices.TickerOf)]), accountName, path);
        var warnings = held.Warnings.ToList();
        var positions = new Dictionary<string, Position>(StringComparer.OrdinalIgnoreCase);
        foreach (var holding in held.Positions.Where(holding => prices.IndexOf(holding.Symbol) >= 0))
        {
            var asset = prices.IndexOf(holding.Symbol);
            if ((holding.Quantity ?? holding.Value) is < 0 or > 1e13m)
            {
                throw new MarketDataException(
                    MarketDataFault.BadData,
                    $"{path} holds {holding.Quantity ?? holding.Value} of {holding.Symbol}. Only long positions up to 1e13 can be rebalanced: "
                    + "correct the row, or leave the ticker out of Tickers.");
            }

            if (prices.CloseOf(asset, week) is not { } bar)
            {
                warnings.Add($"{holding.Symbol} has no price in the week of {week:O}, so that position is left as it is.");
                continue;
            }

            var mark = prices.MarkOf(asset, bar);
            if ((holding.Quantity ?? Math.Round(holding.Value!.Value / mark.Price, 9)) is > 0 and var quantity)
            {
                positions[prices.TickerOf(asset)] = new(quantity, mark);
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
