using Drmv.Strategy.Solver;

namespace Drmv.Strategy.Models;

/// <summary>The limits that depend on neither returns nor holdings, applied to some tickers.</summary>
internal sealed record LimitSet(int Assets, IReadOnlyList<WeightLimit> Items)
{
    /// <summary>Without limits, the problem depends only on the number of assets, which seldom changes from one solve to the next.</summary>
    private static Problem? _lastUnlimited;

    /// <summary>Null where the count cannot bind.</summary>
    public int? MaxPositions => Items is [.., { Kind: LimitKind.Positions } last] ? (int)last.Value : null;

    /// <summary>Leaves out limits that cannot bind. The rest are sorted by name, so the order in which they were given changes nothing.</summary>
    public static LimitSet From(IReadOnlyList<string> tickers, Limits limits)
    {
        var items = new List<WeightLimit>();
        if (limits.MinWeight > 0 || limits.MaxWeight < 1 || limits.Bounds.Count > 0 || limits.Groups.Count > 0)
        {
            var places = new Dictionary<string, int>(tickers.Count, StringComparer.OrdinalIgnoreCase);
            for (var asset = 0; asset < tickers.Count; asset++)
            {
                places[tickers[asset]] = asset;
            }

            AddBounds(items, places, limits);
            AddGroups(items, places, limits);
            items.RemoveAll(limit => limit.Kind switch
            {
                LimitKind.EachAtLeast => limit.Value == 0 || limit.Assets.Length == 0,
                LimitKind.TotalAtLeast => limit.Value == 0,
                _ => limit.Value == 1 || limit.Assets.Length == 0,
            });
        }

        if (limits.MaxPositions < tickers.Count)
        {
            items.Add(new("Limits.MaxPositions", LimitKind.Positions, [], limits.MaxPositions.Value));
        }

        return new(tickers.Count, items);
    }

    public LimitSet WithoutPositionCount() => this with { Items = [.. Items.Where(limit => limit.Kind != LimitKind.Positions)] };

    /// <summary>The bounds and groups, with nothing held and nothing to minimise.</summary>
    public Problem ToProblem() =>
        Items.Count > 0 ? BuildProblem() : _lastUnlimited is { } last && last.Assets == Assets ? last : _lastUnlimited = BuildProblem();

    private Problem BuildProblem()
    {
        var lower = new double[VectorMath.Padded(Assets)];
        var upper = new double[lower.Length];
        var zero = new double[lower.Length];
        upper.AsSpan(0, Assets).Fill(1);
        var constraints = new List<Constraint>();
        foreach (var limit in Items)
        {
            switch (limit.Kind)
            {
                case LimitKind.EachAtLeast:
                    Array.ForEach(limit.Assets, asset => lower[asset] = Math.Max(lower[asset], limit.Value));
                    break;
                case LimitKind.EachAtMost:
                    Array.ForEach(limit.Assets, asset => upper[asset] = Math.Min(upper[asset], limit.Value));
                    break;
                case LimitKind.TotalAtLeast:
                    constraints.Add(Constraint.GroupMin(limit.Assets, limit.Value));
                    break;
                case LimitKind.TotalAtMost:
                    constraints.Add(Constraint.GroupMax(limit.Assets, limit.Value));
                    break;
            }
        }

        return new() { Assets = Assets, Lower = lower, Upper = upper, Costs = zero, Held = zero, Constraints = [.. constraints] };
    }

    private static void AddBounds(List<WeightLimit> items, Dictionary<string, int> places, Limits limits)
    {
        var ownMin = new HashSet<int>();
        var ownMax = new HashSet<int>();
        foreach (var (ticker, bounds) in limits.Bounds.OrderBy(pair => pair.Key, StringComparer.Ordinal))
        {
            if (!places.TryGetValue(ticker, out var asset))
            {
                continue;
            }

            if (bounds.Min is { } min)
            {
                ownMin.Add(asset);
                items.Add(new($"Limits.Bounds[{ticker}]", LimitKind.EachAtLeast, [asset], min));
            }

            if (bounds.Max is { } max)
            {
                ownMax.Add(asset);
                items.Add(new($"Limits.Bounds[{ticker}]", LimitKind.EachAtMost, [asset], max));
            }
        }

        items.Insert(0, new("Limits.MinWeight", LimitKind.EachAtLeast, [.. places.Values.Except(ownMin)], limits.MinWeight));
        items.Insert(1, new("Limits.MaxWeight", LimitKind.EachAtMost, [.. places.Values.Except(ownMax)], limits.MaxWeight));
    }

    private static void AddGroups(List<WeightLimit> items, Dictionary<string, int> places, Limits limits)
    {
        foreach (var (name, group) in limits.Groups.OrderBy(pair => pair.Key, StringComparer.Ordinal))
        {
            int[] members = [.. group.Tickers.Select(ticker => places.GetValueOrDefault(ticker, -1)).Where(asset => asset >= 0).Distinct()];
            Array.Sort(members);
            items.Add(new($"Limits.Groups[{name}]", LimitKind.TotalAtLeast, members, group.Min));
            items.Add(new($"Limits.Groups[{name}]", LimitKind.TotalAtMost, members, group.Max));
        }
    }
}
