using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Drmv.Strategy.Solver;

/// <summary>Removes the tiny positions and trades that rounding leaves, since an account would act on them.</summary>
internal static class WeightSnapping
{
    /// <summary>A position or a trade smaller than this is negligible.</summary>
    public const double Threshold = 1e-9;

    /// <summary>The problem with every weight that is at or near a bound or its held value fixed there.</summary>
    public static Problem Pin(Problem problem, double[] weights)
    {
        var snapped = Snap(problem, weights, Threshold);
        var lower = (double[])problem.Lower.Clone();
        var upper = (double[])problem.Upper.Clone();
        for (var asset = 0; asset < problem.Assets; asset++)
        {
            if (snapped[asset] == lower[asset] || snapped[asset] == upper[asset] || snapped[asset] == problem.Held[asset])
            {
                lower[asset] = upper[asset] = snapped[asset];
            }
        }

        return problem with { Lower = lower, Upper = upper, Start = snapped };
    }

    /// <summary>Moves each weight within reach of its held value or a bound exactly onto it. The other weights make up the budget.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double[] Snap(Problem problem, double[] weights, double reach)
    {
        var snapped = new double[weights.Length];
        var room = new double[weights.Length];
        var given = VectorMath.Read(weights);
        var lower = VectorMath.Read(problem.Lower);
        var upper = VectorMath.Read(problem.Upper);
        var held = VectorMath.Read(problem.Held);
        var near = Vector256.Create(reach);
        for (var i = 0; i < given.Length; i++)
        {
            var kink = Vector256.MinNative(Vector256.MaxNative(held[i], lower[i]), upper[i]);
            var nearest = Nearer(given[i], kink, Nearer(given[i], lower[i], upper[i]));
            var distance = Vector256.Abs(given[i] - nearest);
            var moves = Vector256.LessThanOrEqual(distance, near);
            VectorMath.Write(snapped)[i] = Vector256.Abs(Vector256.ConditionalSelect(moves, nearest, given[i]));
            VectorMath.Write(room)[i] = Vector256.AndNot(distance, moves);
        }

        // Shares in proportion to the room keep every weight within its bounds, and on its side of the held value.
        var missing = 1 - VectorMath.Sum(snapped);
        var totalRoom = VectorMath.Sum(room);
        if (Math.Abs(missing) < totalRoom / 2)
        {
            VectorMath.AddScaled(snapped, missing / totalRoom, room);
        }

        return snapped;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> Nearer(Vector256<double> to, Vector256<double> first, Vector256<double> second) =>
        Vector256.ConditionalSelect(Vector256.LessThanOrEqual(Vector256.Abs(to - first), Vector256.Abs(to - second)), first, second);
}
