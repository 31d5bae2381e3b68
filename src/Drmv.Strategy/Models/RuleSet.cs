using Drmv.Strategy.Solver;

namespace Drmv.Strategy.Models;

/// <summary>The limits that depend on neither returns nor holdings, applied to some tickers.</summary>
internal sealed record RuleSet(int Assets, IReadOnlyList<Rule> Rules)
{
    /// <summary>Null where the count cannot bind.</summary>
    public int? MaxPositions => Rules is [.., { Kind: RuleKind.Positions } last] ? (int)last.Value : null;

    /// <summary>Leaves out whatever asks for nothing. Rules go by name, so the order of the settings changes nothing.</summary>
    public static RuleSet From(IReadOnlyList<string> tickers, Limits limits)
    {
        var rules = new List<Rule>();
        if (limits.MinWeight > 0 || limits.MaxWeight < 1 || limits.Bounds.Count > 0 || limits.Groups.Count > 0)
        {
            var places = new Dictionary<string, int>(tickers.Count, StringComparer.OrdinalIgnoreCase);
            for (var asset = 0; asset < tickers.Count; asset++)
            {
                places[tickers[asset]] = asset;
            }

            AddBounds(rules, places, limits);
            AddGroups(rules, places, limits);
            rules.RemoveAll(rule => rule.Kind switch
            {
                RuleKind.EachAtLeast => rule.Value == 0 || rule.Assets.Length == 0,
                RuleKind.TotalAtLeast => rule.Value == 0,
                _ => rule.Value == 1 || rule.Assets.Length == 0,
            });
        }

        if (limits.MaxPositions < tickers.Count)
        {
            rules.Add(new("Strategy:MaxPositions", RuleKind.Positions, [], limits.MaxPositions.Value));
        }

        return new(tickers.Count, rules);
    }

    public RuleSet WithoutPositionCount() => this with { Rules = [.. Rules.Where(rule => rule.Kind != RuleKind.Positions)] };

    /// <summary>The bounds and groups, with nothing held and nothing to minimise.</summary>
    public Problem ToProblem()
    {
        var lower = new double[Kernel.Padded(Assets)];
        var upper = new double[lower.Length];
        var zero = new double[lower.Length];
        upper.AsSpan(0, Assets).Fill(1);
        var constraints = new List<Constraint>();
        foreach (var rule in Rules)
        {
            switch (rule.Kind)
            {
                case RuleKind.EachAtLeast:
                    Array.ForEach(rule.Assets, asset => lower[asset] = Math.Max(lower[asset], rule.Value));
                    break;
                case RuleKind.EachAtMost:
                    Array.ForEach(rule.Assets, asset => upper[asset] = Math.Min(upper[asset], rule.Value));
                    break;
                case RuleKind.TotalAtLeast:
                    constraints.Add(Constraint.GroupMin(rule.Assets, rule.Value));
                    break;
                case RuleKind.TotalAtMost:
                    constraints.Add(Constraint.GroupMax(rule.Assets, rule.Value));
                    break;
            }
        }

        return new() { Assets = Assets, Lower = lower, Upper = upper, Costs = zero, Held = zero, Constraints = [.. constraints] };
    }

    private static void AddBounds(List<Rule> rules, Dictionary<string, int> places, Limits limits)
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
                rules.Add(new($"Strategy:Bounds:{ticker}", RuleKind.EachAtLeast, [asset], min));
            }

            if (bounds.Max is { } max)
            {
                ownMax.Add(asset);
                rules.Add(new($"Strategy:Bounds:{ticker}", RuleKind.EachAtMost, [asset], max));
            }
        }

        rules.Insert(0, new("Strategy:MinWeight", RuleKind.EachAtLeast, [.. places.Values.Except(ownMin)], limits.MinWeight));
        rules.Insert(1, new("Strategy:MaxWeight", RuleKind.EachAtMost, [.. places.Values.Except(ownMax)], limits.MaxWeight));
    }

    private static void AddGroups(List<Rule> rules, Dictionary<string, int> places, Limits limits)
    {
        foreach (var (name, group) in limits.Groups.OrderBy(pair => pair.Key, StringComparer.Ordinal))
        {
            int[] members = [.. group.Tickers.Select(ticker => places.GetValueOrDefault(ticker, -1)).Where(asset => asset >= 0).Distinct()];
            Array.Sort(members);
            rules.Add(new($"Strategy:Groups:{name}", RuleKind.TotalAtLeast, members, group.Min));
            rules.Add(new($"Strategy:Groups:{name}", RuleKind.TotalAtMost, members, group.Max));
        }
    }
}
