namespace Drmv.Strategy.Solver;

/// <summary>Moré and Sorensen's search for ν, the multiplier that keeps a step's end y within a ball. M is the damped Hessian plus νI.</summary>
internal static class BallMultiplier
{
    public const int MaxRounds = 40;

    /// <summary>How far a start's squared length is from the sphere's. A point that is on it but for rounding counts as on it.</summary>
    public static double OffsetOf(double squaredLength, double radius) =>
        squaredLength - (radius * radius) is var offset && Math.Abs(offset) > 1e-14 * squaredLength ? offset : 0;

    /// <summary>Where ν is nearly right, a straight line to the sphere saves another factorisation. Gives that change in ν, or null.</summary>
    /// <param name="multiplier">ν.</param>
    /// <param name="damping">What is on the Hessian's diagonal besides.</param>
    /// <param name="excess">‖y‖² less the squared radius.</param>
    /// <param name="slope">y'M⁻¹y.</param>
    /// <param name="bend">‖M⁻¹y‖².</param>
    public static double? LastChange(double multiplier, double damping, double excess, double slope, double bend)
    {
        var change = excess / (slope + Math.Sqrt((slope * slope) - (bend * excess)));
        return multiplier + change >= 0 && Math.Abs(change) <= 0.1 * (multiplier + damping) ? change : null;
    }

    /// <summary>Newton's step on the reciprocal of ‖y‖.</summary>
    public static double Next(double multiplier, double radius, double excess, double slope, double squaredLength) =>
        slope > 0 ? Math.Max(0, multiplier + (squaredLength / slope * excess / (radius * (Math.Sqrt(squaredLength) + radius)))) : 0;
}
