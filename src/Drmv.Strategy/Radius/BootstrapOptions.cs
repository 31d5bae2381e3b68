namespace Drmv.Strategy;

/// <summary>How the radius θ is estimated from a window (the paper's Algorithm 1).</summary>
public sealed record BootstrapOptions
{
    /// <summary>The most resamples that one estimate draws.</summary>
    public const int MaxResamples = 100_000;

    /// <summary>How many resamples to draw, from 1 to <see cref="MaxResamples"/>. The default is 2,000.</summary>
    public int Resamples { get; init; } = 2000;

    /// <summary>Which of the resamples' distances is θ, above 0 and up to 1. The default, 1, is the largest.</summary>
    public double Quantile { get; init; } = 1;

    /// <summary>Multiplies θ. Zero or more; the default is 1.</summary>
    public double Scale { get; init; } = 1;

    /// <summary>Fixes the draws. The default is 1.</summary>
    public long Seed { get; init; } = 1;
}
