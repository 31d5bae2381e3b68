using System.Globalization;
using Drmv.MarketData;
using Drmv.MarketData.Files;

namespace Drmv.MarketData.Holdings;

/// <summary>An account as its rows come in.</summary>
internal sealed class AccountBuilder(string name)
{
    /// <summary>Brokers round each row, so their totals are out by a little.</summary>
    private const decimal Rounding = 1;

    private readonly OrderedDictionary<string, Holding> positions = [];
    private readonly List<decimal> balances = [];
    private readonly HashSet<string> currencies = [];
    private readonly HashSet<string> summarised = [];
    private readonly Dictionary<string, string> dates = [];
    private decimal? cash;
    private string? cashCurrency;
    private decimal? baseBalance;
    private decimal? statedTotal;
    private string? day;

    public string Name { get; set; } = name;

    public List<string> Warnings { get; } = [];

    /// <summary>Adds a lot, unless its position's summary came before it.</summary>
    public void AddPosition(Holding lot, HoldingsRow row)
    {
        var key = TickerSymbol.Key(lot.Symbol);
        if (row.Detail == "lot" && summarised.Contains(key))
        {
            return;
        }

        if (row.Detail == "summary")
        {
            summarised.Add(key);
        }

        if (!dates.TryAdd(key, row.Date) && dates[key] != row.Date)
        {
            throw FileErrors.Of($"{row.Place}: {lot.Symbol} is listed under two dates, so the rows could be lots, trades or snapshots. "
                + "Keep one date's rows or, if they are lots to add up, head the column Acquired.");
        }

        var merged = positions.TryGetValue(key, out var held)
            ? new Holding(held.Symbol, held.Quantity + lot.Quantity, held.Value + lot.Value)
            : lot;
        positions[key] = merged is { Quantity: null, Value: null }
            ? throw FileErrors.Of($"{row.Place}: some lots of {lot.Symbol} have only a quantity and others only a value. Give each a quantity.")
            : merged;
        if (positions.Count > FileLimits.Assets)
        {
            throw FileLimits.TooManyAssets(row.Source);
        }

        NoteCurrency(row.Currency);
    }

    public void AddCash(decimal amount, string? currency, string place)
    {
        if (amount != 0 && currency is not null && (cashCurrency ??= currency) != currency)
        {
            throw FileErrors.Of($"{place}: this cash is in {currency}, and earlier cash is in {cashCurrency}. "
                + "Keep only the cash in the portfolio's currency.");
        }

        cash = (cash ?? 0) + amount;
        NoteCurrency(amount == 0 ? null : currency);
    }

    /// <summary>A row of a cash report, which gives the whole balance and then the same money again by currency.</summary>
    public void AddBalance(decimal amount, bool isSummary)
    {
        balances.Add(amount);
        baseBalance = isSummary ? amount : baseBalance;
    }

    public void NoteTotal(decimal? total) => statedTotal = total ?? statedTotal;

    /// <summary>Rows for several days would add up to several times the account.</summary>
    public void NoteDay(string text, string place)
    {
        if (text.Length > 0 && (day ??= text) != text)
        {
            throw FileErrors.Of($"{place}: the row is for {FileErrors.Quote(text)}, and earlier ones are for {FileErrors.Quote(day)}. "
                + "Keep the rows of one day.");
        }
    }

    public HoldingsAccount Build()
    {
        var total = balances.Count > 0 ? ReportedCash() : cash ?? 0;
        if (balances.Count == 0 && cash is null)
        {
            Warnings.Add("No cash is listed, so it is taken as 0. To invest cash too, add a row with the symbol $CASH.");
        }

        if (currencies.Count > 1)
        {
            Warnings.Add($"The holdings are in several currencies ({string.Join(", ", currencies.Order())}), and none was converted.");
        }

        if (statedTotal is { } stated && positions.Values.All(position => position.Value is not null))
        {
            var invested = positions.Values.Sum(position => position.Value!.Value);
            if (Math.Abs(invested + total - stated) > Rounding && Math.Abs(invested - stated) > Rounding)
            {
                Warnings.Add(Invariant($"The rows add up to {invested + total:0.00}, but the file's total is {stated:0.00}. Check them."));
            }
        }

        return new HoldingsAccount(Name, total, [.. positions.Values], [.. Warnings.Distinct()]);
    }

    private static string Invariant(FormattableString text) => text.ToString(CultureInfo.InvariantCulture);

    private decimal ReportedCash()
    {
        var first = balances[0];
        if (baseBalance is null && balances.Exists(balance => balance != first) && balances.Skip(1).Sum() != first)
        {
            Warnings.Add(Invariant($"The file gives several cash balances. The first, {first:0.00}, is taken as the whole."));
        }

        if (cash is not (null or 0))
        {
            Warnings.Add(Invariant($"The {cash:0.00} of cash among the positions is taken as part of the balance, and not added to it."));
        }

        return baseBalance ?? first;
    }

    private void NoteCurrency(string? currency)
    {
        if (currency is not null)
        {
            currencies.Add(currency);
        }
    }
}
