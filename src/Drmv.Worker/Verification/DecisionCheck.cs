using Drmv.Engine;
using Drmv.Engine.Accounting;
using Drmv.Engine.Pipeline;

namespace Drmv.Worker.Verification;

/// <summary>Checks that a decision belongs to the account that it was made for.</summary>
internal static class DecisionCheck
{
    /// <param name="account">As rebuilt from the events up to the decision.</param>
    public static void Inputs(Account account, DateOnly week, Decision decision, DecisionInputs inputs)
    {
        Expect.Equal("week of the decision", decision.Week, week);
        Expect.Equal("last week of the window", inputs.Window.LastWeek, week);
        Expect.Equal("model", decision.ModelName, inputs.Strategy.ActiveModel.Name);
        Expect.Equal("share set aside", decision.CashWeight, inputs.CashWeight());

        var tickers = inputs.Window.Tickers;
        var values = tickers
            .Select(ticker => account.Positions.GetValueOrDefault(ticker))
            .Select(held => (double)held.Quantity * (double)held.Mark.Price)
            .ToList();
        var total = values.Sum();
        Expect.Equal("number of held weights", inputs.Held?.Count ?? 0, total > 0 ? tickers.Count : 0);
        foreach (var (asset, weight) in (inputs.Held ?? []).Index())
        {
            Expect.Near($"held weight of {tickers[asset]}", weight, values[asset] / total, Expect.Rounding);
        }
    }

    /// <summary>It follows from the weights, so check those first: a fault is then named where it lies.</summary>
    public static void MeanBound(Decision decision, DecisionInputs inputs)
    {
        if (decision.MeanBound is { } meanBound)
        {
            Expect.Near("mean bound", meanBound, decision.WithMeanBound(inputs).MeanBound!.Value, Expect.Rounding);
        }
    }

    public static void Orders(Account account, Decision decision, TradeTerms terms)
    {
        var cash = account.FreeCash();
        foreach (var order in decision.Orders)
        {
            if (account.Positions.TryGetValue(order.Ticker, out var position))
            {
                Expect.Equal($"price of the order for {order.Ticker}", order.Mark.Price, position.Mark.Price);
            }

            cash += terms.CashFlowOf(order.Quantity, order.Mark.Price);
        }

        Expect.Equal("cash after the orders", decision.CashAfter, Math.Max(0, cash));
        TermsCheck.Run(account, decision, terms);
    }
}
