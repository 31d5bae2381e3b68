namespace Drmv.Strategy.Tests.Solver;

/// <summary>An awkward problem drawn from a seed: twins, constant prices, wild moves, and limits with little or no room.</summary>
internal sealed class RandomProblem
{
    private readonly Random _random;
    private readonly string[] _tickers;

    public RandomProblem(int seed, int? assets = null)
    {
        _random = new Random(seed);
        var count = assets ?? (Chance(0.03) ? _random.Next(100, 500) : Chance(0.25) ? _random.Next(16, 100) : _random.Next(1, 16));
        var weeks = Chance(0.02) ? _random.Next(105, 400) : OneOf(2, 3, 5, 23, 23, 23, 52, _random.Next(2, 105));
        _tickers = [.. Enumerable.Range(0, count).Select(i => $"T{i}")];
        Window = new ReturnWindow(new DateOnly(2024, 1, 5), _tickers, DrawReturns(weeks));
        Planted = DrawWeights();
        Held = Chance(0.5) ? null : Chance(0.15) ? Planted : DrawWeights();
        IsPlanted = Chance(0.85);
        Options = new()
        {
            Gamma = OneOf(0, 0.15, 0.15, 1, 3, 20, 1000, LogUniform(1e-4, 1e3)),
            Theta = OneOf(0, 0, 1e-9, 1e-6, 0.001, 0.001, 0.0084, LogUniform(1e-16, 1)),
            Limits = DrawLimits(),
        };
        if (Chance(0.3))
        {
            Options = Options with { ReturnFloor = new Audit(Window, Options, Held).WorstMean(Planted) - (0.1 * Room()) };
        }
    }

    public ReturnWindow Window { get; }

    public StrategyOptions Options { get; }

    public double[]? Held { get; }

    /// <summary>The weights that the limits were drawn around.</summary>
    public double[] Planted { get; }

    /// <summary>Whether <see cref="Planted"/> is sure to meet every limit but the turnover cap.</summary>
    public bool IsPlanted { get; }

    private bool Chance(double probability) => _random.NextDouble() < probability;

    private T OneOf<T>(params T[] values) => values[_random.Next(values.Length)];

    private double LogUniform(double low, double high) => low * Math.Pow(high / low, _random.NextDouble());

    private double Normal() => Math.Sqrt(-2 * Math.Log(1 - _random.NextDouble())) * Math.Cos(2 * Math.PI * _random.NextDouble());

    private double Room() => OneOf(0, LogUniform(1e-8, 1e-2), 0.05 * _random.NextDouble(), 0.3 * _random.NextDouble())
        * (!IsPlanted && Chance(0.4) ? -1 : 1);

    private double[] DrawReturns(int weeks)
    {
        var size = OneOf(0.03, 0.03, 0.03, LogUniform(1e-4, 0.3));
        double[] market = [.. Enumerable.Range(0, weeks).Select(_ => Normal())];
        var oddShare = OneOf(0, 0, 0.1, 0.5);
        var drift = OneOf(0.1, 0, -0.5);
        var columns = new List<double[]>();
        foreach (var _ in _tickers)
        {
            var (beta, own) = (1.5 * _random.NextDouble(), LogUniform(0.2, 2));
            var column = Array.ConvertAll(market, move => Math.Max(-1, size * (drift + (beta * move) + (own * Normal()))));
            if (Chance(oddShare))
            {
                var other = columns.Count > 0 ? OneOf([.. columns]) : column;
                column = _random.Next(6) switch
                {
                    0 or 1 => other,
                    2 => new double[weeks],
                    3 => Array.ConvertAll(other, _ => 0.001),
                    4 => Array.ConvertAll(other, value => Math.Max(-1, -value)),
                    _ => [OneOf(-1, 3.0, 20), .. column[1..]],
                };
            }

            columns.Add(column);
        }

        return [.. columns.SelectMany(column => column)];
    }

    private double[] DrawWeights()
    {
        var (empty, isEven) = (OneOf(0, 0, 0.3, 0.9), Chance(0.25));
        var weights = Array.ConvertAll(_tickers, _ => Chance(empty) ? 0 : isEven ? 1 : -Math.Log(1 - _random.NextDouble()));
        weights[_random.Next(weights.Length)] = 1;
        var sum = weights.Sum();
        return Array.ConvertAll(weights, weight => weight / sum);
    }

    private Limits DrawLimits()
    {
        var bounds = new Dictionary<string, WeightBounds>();
        var share = OneOf(0, 0, 0, 0.2, 1);
        foreach (var (asset, ticker) in _tickers.Index().Where(_ => Chance(share)))
        {
            bounds[ticker] = new() { Min = Chance(0.5) ? Below(Planted[asset]) : null, Max = Chance(0.7) ? Above(Planted[asset]) : null };
        }

        var groups = new Dictionary<string, GroupLimit>();
        for (var count = OneOf(0, 0, 1, 2, 4, _random.Next(12)); count > 0; count--)
        {
            var density = OneOf(0.1, 0.3, 0.5, 0.9);
            int[] members = [.. Enumerable.Range(0, _tickers.Length).Where(_ => Chance(density))];
            var total = members.Sum(asset => Planted[asset]);
            groups[$"g{count}"] = new()
            {
                Tickers = Array.ConvertAll(members, asset => _tickers[asset]),
                Min = Chance(0.6) ? Below(total) : 0,
                Max = Chance(0.6) ? Above(total) : 1,
            };
        }

        var needed = Held is null ? 0.1 : Held.Zip(Planted, (a, b) => Math.Abs(a - b)).Sum() / 2;
        return new()
        {
            MinWeight = Chance(0.25) ? Below(Planted.Min()) : 0,
            MaxWeight = Chance(0.4) ? Above(Planted.Max()) : 1,
            Bounds = bounds,
            Groups = groups,
            MaxTurnover = Chance(0.5) ? OneOf(0, 0.05, 0.3, needed, LogUniform(1e-6, 1)) : null,
            TradePenaltyBps = OneOf(0, 0, 10, LogUniform(0.01, 1000)),
        };
    }

    private double Below(double value) => Math.Clamp(value - Room(), 0, 1);

    private double Above(double value) => Math.Clamp(value + Room(), 0, 1);
}
