using Drmv.Strategy.Solver;

namespace Drmv.Strategy.Tests.Solver;

/// <summary>
/// Checks weights and dual vectors against the returns and the options alone, in plain loops. It takes numbers from the solver,
/// and none of its code.
/// </summary>
internal sealed class Audit
{
    private readonly ReturnWindow _window;
    private readonly StrategyOptions _options;
    private readonly double[]? _held;
    private readonly double[] _mean;
    private readonly (double Min, double Max)[] _bounds;
    private readonly (bool[] Has, double Min, double Max)[] _groups;

    public Audit(ReturnWindow window, StrategyOptions options, double[]? held)
    {
        _window = window;
        _options = options;
        _held = held;
        _mean = [.. Assets.Select(i => window.ReturnsOf(i).ToArray().Average())];
        var limits = options.Limits;
        _bounds = [.. window.Tickers.Select(limits.Bounds.GetValueOrDefault)
            .Select(own => (own?.Min ?? limits.MinWeight, own?.Max ?? limits.MaxWeight))];
        _groups = [.. limits.Groups.OrderBy(pair => pair.Key, StringComparer.Ordinal)
            .Select(pair => (window.Tickers.Select(pair.Value.Tickers.ToHashSet().Contains).ToArray(), pair.Value.Min, pair.Value.Max))];
    }

    public double Tolerance => 1e-8 * Math.Max(1, RiskWeight);

    private IEnumerable<int> Assets => Enumerable.Range(0, _window.Tickers.Count);

    private bool HasFloor => _options.ReturnFloor is not null;

    private double Root => Math.Sqrt(_options.Theta!.Value);

    private double RiskWeight => HasFloor ? 1 : _options.Gamma;

    private double NormWeight => HasFloor ? Root : (1 + _options.Gamma) * Root;

    private double Penalty => _held is null ? 0 : _options.Limits.TradePenaltyBps / 1e4;

    public static double Length(IEnumerable<double> values) => Math.Sqrt(values.Sum(value => value * value));

    public double Turnover(IReadOnlyList<double> x) => _held is null ? 0 : Assets.Sum(i => Math.Abs(x[i] - _held[i])) / 2;

    public double Std(IReadOnlyList<double> x) =>
        Length(Enumerable.Range(0, _window.Weeks).Select(week => Assets.Sum(i => Centred(week, i) * x[i])));

    public double Mean(IReadOnlyList<double> x) => Assets.Sum(i => _mean[i] * x[i]);

    public double WorstMean(IReadOnlyList<double> x) => Mean(x) - (Root * Length(x));

    public double Objective(IReadOnlyList<double> x) =>
        (RiskWeight * Std(x)) + (NormWeight * Length(x)) - (HasFloor ? 0 : Mean(x)) + (2 * Penalty * Turnover(x));

    /// <summary>Every limit but the turnover cap, which may give way.</summary>
    public void AssertWithinLimits(IReadOnlyList<double> x)
    {
        Assert.Equal(1, x.Sum(), 1e-9);
        Assert.True(Assets.All(i => x[i] >= _bounds[i].Min && x[i] <= _bounds[i].Max), "a bound is broken");
        foreach (var (has, min, max) in _groups)
        {
            Assert.InRange(Assets.Where(i => has[i]).Sum(i => x[i]), min - 1e-9, max + 1e-9);
        }

        Assert.True(WorstMean(x) >= (_options.ReturnFloor ?? double.MinValue) - 1e-9, "the floor is broken");
        Assert.InRange(x.Count(weight => weight > 0), 1, _options.Limits.MaxPositions ?? int.MaxValue);
    }

    /// <summary>The lower bound that a dual vector gives under a turnover cap.</summary>
    public double LowerBound(Certificate dual, double? cap)
    {
        Assert.InRange(Length(dual.Z), 0, RiskWeight * (1 + 1e-14));
        Assert.InRange(Length(dual.Direction), 0, 1 + 1e-14);
        var multipliers = new Queue<double>(dual.Multipliers);
        var (slopes, bound) = PriceGroups(dual, multipliers);
        var onTurnover = _held is not null && cap < 1 ? multipliers.Dequeue() : 0;
        var onFloor = HasFloor ? multipliers.Dequeue() : 0;
        Assert.Empty(multipliers);
        bound += (onFloor * (_options.ReturnFloor ?? 0)) - (onTurnover * (cap ?? 0));
        foreach (var (place, i) in Assets.OrderBy(i => _window.Tickers[i], StringComparer.OrdinalIgnoreCase).Index())
        {
            var slope = slopes[i] + dual.Z.Take(_window.Weeks).Select((z, week) => z * Centred(week, i)).Sum()
                + ((NormWeight + (onFloor * Root)) * dual.Direction[place]) - ((HasFloor ? onFloor : 1) * _mean[i]);
            var held = _held?[i] ?? 0;
            double[] corners = [_bounds[i].Min, _bounds[i].Max, Math.Clamp(held, _bounds[i].Min, _bounds[i].Max)];
            bound += corners.Min(x => (slope * x) + ((Penalty + (onTurnover / 2)) * Math.Abs(x - held)));
        }

        return bound;
    }

    /// <summary>Whether the bounds alone, or Farkas's lemma with this dual vector, rule out every portfolio.</summary>
    public bool ProvesConflict(Certificate? dual)
    {
        if (dual is null)
        {
            return _bounds.Any(own => own.Min > own.Max) || _bounds.Sum(own => own.Min) > 1 + 1e-11 || _bounds.Sum(own => own.Max) < 1 - 1e-11;
        }

        var (slopes, bound) = PriceGroups(dual, new Queue<double>(dual.Multipliers));
        return bound + Assets.Sum(i => Math.Min(slopes[i] * _bounds[i].Min, slopes[i] * _bounds[i].Max)) > 1e-12 * dual.Multipliers.Sum();
    }

    private double Centred(int week, int asset) => (_window.ReturnsOf(asset)[week] - _mean[asset]) / Math.Sqrt(_window.Weeks);

    /// <summary>Groups come first among the multipliers, by name, the least total before the greatest, and only ends that can bind.</summary>
    private (double[] Slopes, double Constant) PriceGroups(Certificate dual, Queue<double> multipliers)
    {
        Assert.DoesNotContain(dual.Multipliers, multiplier => !(multiplier >= 0));
        double[] slopes = [.. Assets.Select(_ => -dual.Budget)];
        var constant = dual.Budget;
        foreach (var (has, min, max) in _groups)
        {
            var onMin = min > 0 ? multipliers.Dequeue() : 0;
            var onMax = max < 1 && has.Contains(true) ? multipliers.Dequeue() : 0;
            constant += (onMin * min) - (onMax * max);
            foreach (var i in Assets.Where(i => has[i]))
            {
                slopes[i] += onMax - onMin;
            }
        }

        return (slopes, constant);
    }
}
