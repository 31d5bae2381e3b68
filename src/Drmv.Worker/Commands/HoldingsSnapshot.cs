using Drmv.Engine.Accounting;
using Drmv.MarketData;
using Drmv.Worker.Settings;

namespace Drmv.Worker.Commands;

/// <summary>A holdings file as an account that the pipeline can decide from.</summary>
/// <param name="Held">The account as the file gives it.</param>
internal sealed record HoldingsSnapshot(Account Account, HoldingsAccount Held, IReadOnlyList<string> Warnings)
{
    /// <summary>A week or two of prices seldom moves a position's value this much. A split or a wrong unit does.</summary>
    private const decimal SuspectDifference = 0.25m;

    public IEnumerable<Holding> Inside => Held.Positions.Where(holding => holding.IsInPortfolio);

    /// <summary>Positions in anything but the tickers, which are left alone.</summary>
    public IEnumerable<Holding> Outside => Held.Positions.Where(holding => !holding.IsInPortfolio);

    /// <param name="day">The day of the holdings, which may be after the week.</param>
    public static HoldingsSnapshot Read(string path, string? accountName, PortfolioSettings portfolio, WeeklyPrices table, DateOnly week, DateOnly day)
    {
        var (rules, prices) = (portfolio.Rules, new PointInTimePrices(table).Through(day));
        var assets = rules.AssetsIn(table).Concat(rules.CashFund is { } fund ? [fund] : []).Select(prices.IndexOf).Where(asset => asset >= 0).ToList();
        var warnings = new List<string>();

        // Every priced asset gets a position, empty if need be, because orders are sized at the positions' marks.
        var positions = new Dictionary<string, Position>(StringComparer.OrdinalIgnoreCase);
        foreach (var asset in assets)
        {
            if (MarkOnLatestShares(prices, asset, week, warnings) is { } mark)
            {
                positions[prices.TickerOf(asset)] = new(0, mark);
            }
        }

        var options = HoldingsSection.Bind(portfolio.Effective["Holdings"]!);
        options = options with
        {
            Tickers = assets.ConvertAll(prices.TickerOf),
            Closes = positions.ToDictionary(position => position.Key, position => position.Value.Mark.Price),
            Currency = options.Currency ?? table.Assets.Select(asset => asset.Currency).FirstOrDefault(currency => currency is not null),
        };
        var held = HoldingsFile.ReadOne(path, options, names => Pick(names, accountName, path));
        warnings.InsertRange(0, held.Warnings);
        foreach (var holding in held.Positions.Where(holding => holding.IsInPortfolio))
        {
            var isPriced = positions.TryGetValue(holding.Symbol, out var empty);
            if (isPriced)
            {
                positions[holding.Symbol] = empty with { Quantity = QuantityOf(holding, empty.Mark.Price, held.Currency, path, warnings) };
            }

            if (!prices.TradedInLastSession(prices.IndexOf(holding.Symbol), week))
            {
                warnings.Add($"{holding.Symbol} has no price in {(isPriced ? "the last session of " : "")}the week of {week:O}, so that position is left as it is.");
            }
        }

        // A margin loan is money to raise, like a withdrawal.
        var account = new Account { Cash = Math.Max(0, held.Cash), Owed = Math.Max(0, -held.Cash), Positions = positions };
        return account.Equity() > account.Owed ? new(account, held, warnings) : throw NothingToInvest(path, held);
    }

    private static MarketDataException NothingToInvest(string path, HoldingsAccount held)
    {
        var others = held.Positions.Where(holding => !holding.IsInPortfolio).Select(holding => holding.Symbol).Concat(held.OtherCash.Select(cash => $"{cash}")).ToList();
        return new(
            MarketDataFault.BadData,
            $"{path} has nothing to invest: no cash, and no position in the portfolio's tickers{(held.Cash < 0 ? " beyond what it owes" : "")}. "
            + (others.Count > 0 ? $"Outside the portfolio it has {ListText.Of(others)}. " : "")
            + "Add a $CASH row, or check Tickers and Holdings:Symbols.");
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

    private static decimal QuantityOf(Holding holding, decimal price, string? currency, string path, List<string> warnings)
    {
        if ((holding.Quantity ?? holding.Value) > 1e13m)
        {
            throw new MarketDataException(
                MarketDataFault.BadData,
                $"{path} holds {holding.Quantity ?? holding.Value} of {holding.Symbol}. Only positions up to 1e13 can be rebalanced: correct the row.");
        }

        if (holding is { Quantity: { } quantity, Value: > 0 and var value } && holding.Currency == currency
            && Math.Abs((quantity * price) - value) > SuspectDifference * value)
        {
            warnings.Add(
                $"{path} values {holding.Symbol} at {value:N2}, but its {quantity} shares come to {quantity * price:N2} at the price used. "
                + "Check for a split, another currency or old prices before you place these orders.");
        }

        return holding.Quantity ?? Math.Round(holding.Value!.Value / price, 9);
    }

    private static int Pick(IReadOnlyList<string> names, string? name, string path)
    {
        var places = Enumerable.Range(0, names.Count).ToList();
        var exact = places.FindAll(place => names[place].Equals(name, StringComparison.OrdinalIgnoreCase));
        var matches = exact.Count > 0 ? exact : places.FindAll(place => names[place].Contains(name ?? "", StringComparison.OrdinalIgnoreCase));
        if (matches is [var only])
        {
            return only;
        }

        var problem = name is null ? $"{path} holds {names.Count} accounts" : $"--account \"{name}\" matches {matches.Count} of the accounts in {path}";
        throw new DrmvException(ExitCode.BadUsage, $"{problem}. Pick one with --account and a part of its name:{string.Concat(names.Select(other => $"\n  {other}"))}");
    }
}
