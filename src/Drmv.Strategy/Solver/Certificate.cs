using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Drmv.Strategy.Solver;

/// <summary>A dual point, which bounds the objective from below however it was found.</summary>
/// <param name="Z">One value a week, no longer than the risk's weight γ, so that γ‖Ax‖ ≥ z'Ax.</param>
/// <param name="Direction">One value an asset, no longer than 1, so that ‖x‖ ≥ direction'x.</param>
/// <param name="Multipliers">One for each constraint, none negative.</param>
/// <param name="Budget">The multiplier of 1'x = 1.</param>
internal sealed record Certificate(double[] Z, double[] Direction, double[] Multipliers, double Budget)
{
    /// <summary>Makes a valid certificate from copies of a solver's state, whatever that state is.</summary>
    public static Certificate From(Problem problem, double[] z, double[] weights, double[] multipliers, double budget)
    {
        var inBall = new double[z.Length];
        var length = VectorMath.Norm(z);
        VectorMath.Scale(inBall, length > problem.RiskWeight ? problem.RiskWeight / length : 1, z);
        var direction = new double[weights.Length];
        VectorMath.Scale(direction, 1 / VectorMath.Norm(weights), weights);
        return new(inBall, direction, Array.ConvertAll(multipliers, multiplier => Math.Max(0, multiplier)), budget);
    }

    /// <summary>
    /// The least of the Lagrangian within the bounds. It separates by asset, and each part is linear but for a kink at the
    /// held weight, so its least value is at a bound or at that kink.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double LowerBound(Problem problem)
    {
        var terms = new LagrangianTerms(Direction.Length);
        terms.SetLagrangian(problem, Z, Multipliers);
        var linear = VectorMath.Read(terms.Linear);
        var direction = VectorMath.Read(Direction);
        var lower = VectorMath.Read(problem.Lower);
        var upper = VectorMath.Read(problem.Upper);
        var held = VectorMath.Read(problem.Held);
        var sum = Vector256<double>.Zero;
        for (var i = 0; i < linear.Length; i++)
        {
            var slope = linear[i] + (direction[i] * terms.Norm) - Vector256.Create(Budget);
            var kink = Vector256.MinNative(Vector256.MaxNative(held[i], lower[i]), upper[i]);
            var atLower = (slope * lower[i]) + (Vector256.Abs(lower[i] - held[i]) * terms.Trade);
            var atUpper = (slope * upper[i]) + (Vector256.Abs(upper[i] - held[i]) * terms.Trade);
            var atKink = (slope * kink) + (Vector256.Abs(kink - held[i]) * terms.Trade);
            sum += Vector256.Min(atKink, Vector256.Min(atLower, atUpper));
        }

        return Budget + terms.Constant + VectorMath.Total(sum);
    }

    /// <summary>Farkas's test: a lower bound above zero on an objective of zero shows that no weights meet the limits.</summary>
    public bool ProvesConflict(Problem problem)
    {
        var size = Math.Abs(Budget);
        for (var j = 0; j < Multipliers.Length; j++)
        {
            size += Multipliers[j] * problem.Constraints[j].Unit;
        }

        // The margin is far above rounding, and far below what an answer may break a limit by.
        return LowerBound(problem.WithoutObjective()) > 1e-11 * size;
    }
}
