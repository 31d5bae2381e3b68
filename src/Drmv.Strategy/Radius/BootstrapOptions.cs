namespace Drmv.Strategy;

/// <summary>How the distance between a resample and its window is measured.</summary>
public enum BootstrapMethod
{
    /// <summary>The mean squared difference between their sorted returns (the paper's Algorithm 1). It does not grow with the number of assets.</summary>
    Paper,

    /// <summary>The squared length of the difference between their vectors of means. It covers the error in every portfolio's mean at once.</summary>
    Mean,
}

/// <summary>How the radius θ is estimated from a window.</summary>
public sealed record BootstrapOptions
{
    /// <summary>The most resamples that one estimate draws.</summary>
    public const int MaxResamples = 100_000;

    private readonly double? _quantile;

    /// <summary>The distance that θ is a quantile of. The default is the paper's.</summary>
    public BootstrapMethod Method { get; init; }

    /// <summary>How many resamples to draw, from 1 to <see cref="MaxResamples"/>. The default is 2,000.</summary>
    public int Resamples { get; init; } = 2000;

    /// <summary>Which of the resamples' distances is θ, above 0 and up to 1. The default is 1, the largest, or 0.95 for the mean method.</summary>
    public double Quantile
    {
        get => _quantile ?? (Method == BootstrapMethod.Mean ? MeanBound.Confidence : 1);
        init => _quantile = value;
    }

    /// <summary>Multiplies θ. Zero or more; the default is 1.</summary>
    public double Scale { get; init; } = 1;

    /// <summary>Fixes the draws. The default is 1.</summary>
    public long Seed { get; init; } = 1;

    /// <summary>θ's place among the distances, where the smallest is 1. In decimal, so that 0.07 of 100 is 7 and not 8.</summary>
    internal int Rank => Quantile == 1 ? Resamples : Math.Max(1, (int)Math.Ceiling((decimal)Quantile * Resamples));

    private (BootstrapMethod, int, double, double, long) Values => (Method, Resamples, Quantile, Scale, Seed);

    /// <summary>Compares the values in force, whether they were given or are the defaults.</summary>
    public bool Equals(BootstrapOptions? other) => other is not null && Values.Equals(other.Values);

    /// <inheritdoc/>
    public override int GetHashCode() => Values.GetHashCode();

    /// <exception cref="ArgumentException">An option is out of range.</exception>
    internal void Validate()
    {
        Require(Method is BootstrapMethod.Paper or BootstrapMethod.Mean, nameof(Method), (int)Method, "paper or mean");
        Require(Resamples is >= 1 and <= MaxResamples, nameof(Resamples), Resamples, "from 1 to 100,000");
        Require(Quantile is > 0 and <= 1, nameof(Quantile), Quantile, "above 0 and at most 1");
        Require(Scale >= 0 && double.IsFinite(Scale), nameof(Scale), Scale, "a finite number, zero or more");
    }

    private static void Require(bool holds, string name, double value, string range)
    {
        if (!holds)
        {
            throw new ArgumentException(FormattableString.Invariant($"BootstrapOptions.{name} is {value}. It must be {range}."));
        }
    }
}
