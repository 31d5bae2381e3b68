using Drmv.Engine;
using Drmv.Engine.Accounting;
using Drmv.Engine.Pipeline;

namespace Drmv.Worker.Verification;

/// <summary>Checks that a decision's orders keep the terms that they were sized under.</summary>
/// <remarks>They cannot be sized again, since an asset's price is stored only where it is held or traded.</remarks>
internal static class TermsCheck
{
    /// <param name="account">As it stands before the orders.</param>
    public static void Run(Account account, Decision decision, TradeTerms terms)
    {
        var targets = decision.Targets().ToDictionary(target => target.Ticker, target => target.Weight, StringComparer.OrdinalIgnoreCase);
        var isFirstPurchase = !decision.Allocation.Tickers.Any(ticker => targets[ticker] > 0 && account.Positions.ContainsKey(ticker));
        var isShortOfCash = account.FreeCash() < terms.CashReserve;
        foreach (var order in decision.Orders)
        {
            var name = $"order for {order.Ticker}";
            var value = TradeTerms.ValueOf(Math.Abs(order.Quantity), order.Mark.Price);
            var closes = order.Quantity == -account.Positions.GetValueOrDefault(order.Ticker).Quantity;
            var isExempt = closes || (isFirstPurchase && order.IsBuy()) || (isShortOfCash && (terms.WholeShares || !order.IsBuy()));
            Expect.That(
                isExempt || terms.Commission <= terms.MaxCommissionShare * value, $"value of the {name}", value, "enough for Account:MaxCommissionShare");
            Expect.That(
                order.IsBuy() || !terms.BuyOnly || account.FreeCash() < 0 || !targets.ContainsKey(order.Ticker), name, "a sale", "none under Account:BuyOnly");
            Expect.That(
                !order.IsBuy() || decision.CashAfter >= terms.CashReserve, $"cash after the {name}", decision.CashAfter, "Account:CashReserve or more");
        }

        // A holding outside the targets is dropped or frozen, and a fund without an order may be frozen too.
        var isAllTradable = account.Positions.Keys.All(targets.ContainsKey)
            && (decision.CashFund is null || decision.Orders.Any(order => order.Ticker == decision.CashFund));
        if (terms.DriftBand > 0 && decision.Orders.Count > 0 && isAllTradable && !isFirstPurchase && !isShortOfCash)
        {
            var distance = DistanceOf(account, targets, terms.CashReserve);
            Expect.That(distance > terms.DriftBand - Expect.Rounding, "orders", "some", $"none at a distance of {distance:G4}, within Account:DriftBand");
        }
    }

    private static double DistanceOf(Account account, Dictionary<string, double> targets, decimal reserve)
    {
        double ValueOf(string ticker) => (double)account.Positions.GetValueOrDefault(ticker).Value();

        var cash = (double)(account.FreeCash() - reserve);
        var equity = cash + targets.Keys.Sum(ValueOf);
        var cashAway = Math.Abs((cash / equity) - (1 - targets.Values.Sum()));
        return (cashAway + targets.Sum(target => Math.Abs((ValueOf(target.Key) / equity) - target.Value))) / 2;
    }
}
