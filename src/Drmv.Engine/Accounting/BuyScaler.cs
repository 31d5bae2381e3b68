namespace Drmv.Engine.Accounting;

/// <summary>Cuts buys down when the open has gapped and the cash no longer covers them.</summary>
internal static class BuyScaler
{
    /// <summary>Every buy shrinks in proportion. What rounding leaves over then goes to those that lost the most.</summary>
    public static List<Order> Fit(IReadOnlyList<Order> buys, decimal cash, TradeTerms terms)
    {
        var needed = buys.Sum(buy => Outlay(buy.Quantity, buy, terms));
        if (buys.Count == 0 || needed <= cash)
        {
            return [.. buys];
        }

        var commissions = terms.Commission * buys.Count;
        var share = cash > commissions ? (cash - commissions) / (needed - commissions) : 0;
        var quantities = new decimal[buys.Count];
        var spare = Math.Max(0, cash);

        void Raise(int index, decimal wanted)
        {
            var buy = buys[index];
            spare += Outlay(quantities[index], buy, terms);
            var quantity = Math.Min(wanted, terms.MaxAffordable(spare, buy.Mark.Price));
            quantities[index] = TradeTerms.ValueOf(quantity, buy.Mark.Price) >= terms.SmallestOrder ? quantity : 0;
            spare -= Outlay(quantities[index], buy, terms);
        }

        for (var index = 0; index < buys.Count; index++)
        {
            Raise(index, terms.RoundDown(buys[index].Quantity * share));
        }

        var byLoss = Enumerable.Range(0, buys.Count).OrderByDescending(index => (buys[index].Quantity - quantities[index]) * buys[index].Mark.Price);
        foreach (var index in byLoss.ToList())
        {
            Raise(index, buys[index].Quantity);
        }

        return [.. buys.Select((buy, index) => buy with { Quantity = quantities[index] }).Where(buy => buy.Quantity > 0)];
    }

    private static decimal Outlay(decimal quantity, Order buy, TradeTerms terms)
    {
        var value = TradeTerms.ValueOf(quantity, buy.Mark.Price);
        return quantity > 0 ? value + terms.CostOf(value) : 0;
    }
}
