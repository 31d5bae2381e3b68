using Drmv.Engine.Accounting;
using Drmv.Engine.Pipeline;
using Drmv.MarketData;
using Drmv.Worker.Output;

namespace Drmv.Worker.Commands;

/// <summary>Orders as a file for Interactive Brokers' BasketTrader, which takes whole shares.</summary>
internal static class IbkrBasket
{
    /// <summary>Closing a position would sell its fraction too. That stays, so the purchases are sized again without its proceeds.</summary>
    public static Decision InWholeShares(Account account, Func<Account, Decision> decide, Action<string> warn)
    {
        var decision = decide(account);
        if (decision.Orders.Where(order => !decimal.IsInteger(order.Quantity)).ToList() is not [_, ..] fractional)
        {
            return decision;
        }

        var positions = account.Positions.ToDictionary(StringComparer.OrdinalIgnoreCase);
        foreach (var (ticker, _, _) in fractional)
        {
            warn($"A basket takes whole shares, so {DisplayText.Quantity(positions[ticker].Quantity % 1)} of a share of {ticker} is left for you to sell.");
            positions[ticker] = positions[ticker] with { Quantity = decimal.Floor(positions[ticker].Quantity) };
        }

        return InWholeShares(account with { Positions = positions }, decide, warn);
    }

    /// <param name="currency">That of the prices, where it is known.</param>
    public static void Write(TextWriter target, IReadOnlyList<Order> orders, string? currency, Action<string> warn)
    {
        using var file = new CsvWriter(target, ["Action", "Quantity", "Symbol", "SecType", "Exchange", "Currency", "TimeInForce", "OrderType"]);
        foreach (var order in orders)
        {
            var listing = Listing.Of(order.Ticker);
            var code = currency switch
            {
                "GBp" => "GBP",
                "ZAc" => "ZAR",
                "ILA" => "ILS",
                { Length: 3 } => currency,
                _ => listing.Currency ?? "USD",
            };
            if (code != "USD" || listing.Symbol.Any(char.IsDigit))
            {
                warn("Interactive Brokers has its own symbols for some shares outside the United States. Check each line before you send the basket.");
            }

            var symbol = listing.Symbol.Replace('-', code is "CAD" or "GBP" ? '.' : ' ');
            file.Row(order.IsBuy() ? "BUY" : "SELL", Math.Abs(order.Quantity), symbol, "STK", "SMART", code, "DAY", "MKT");
        }
    }
}
