namespace Drmv.Engine.Sizing.WholeShares;

/// <summary>The most money that each asset can take without passing a cap, whatever the other orders are.</summary>
internal static class PurchaseRoom
{
    /// <summary>Each asset may reach its target, and shares equally in what its caps allow beyond the targets.</summary>
    public static double[] Of(SizingProblem sizing, double equity)
    {
        var room = new double[sizing.Count];
        Array.Fill(room, double.PositiveInfinity);
        Dictionary<WeightCap, double> members = sizing.TotalsByCap(_ => 1);
        if (members.Count == 0)
            return room;

        double lowestEquity = equity - Enumerable.Range(0, sizing.Count).Sum(asset => HighestCost(sizing, asset, equity));
        double ShortfallOf(int asset) => Math.Max(0, sizing.Weights[asset] * lowestEquity - sizing.Values[asset]);

        Dictionary<WeightCap, double> taken = sizing.TotalsByCap(asset => sizing.Closes(asset) ? 0 : sizing.Values[asset] + ShortfallOf(asset));
        for (int i = 0; i < room.Length; i++)
        {
            foreach (WeightCap cap in sizing.Assets[i].Caps)
                room[i] = Math.Min(room[i], ShortfallOf(i) + Math.Max(0, sizing.ShareOf(cap) * lowestEquity - taken[cap]) / members[cap]);
        }

        return room;
    }

    /// <summary>The cost of an order that passes the target by a share and a smallest order.</summary>
    private static double HighestCost(SizingProblem sizing, int asset, double equity)
    {
        double toTarget = Math.Abs(sizing.Weights[asset] * equity - sizing.Values[asset]);
        return sizing.Weights[asset] == 0 ? 0 : (double)sizing.Terms.CostOf((decimal)(toTarget + sizing.Prices[asset]) + sizing.Terms.SmallestOrder);
    }
}
