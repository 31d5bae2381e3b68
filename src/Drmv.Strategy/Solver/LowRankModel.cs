using System.Runtime.CompilerServices;

namespace Drmv.Strategy.Solver;

/// <summary>
/// A <see cref="QuadraticModel"/> whose unknowns all lie in the ball, and whose Hessian WW' has few columns. By Woodbury's identity
/// only W'W + μI is factorised, which is many times faster.
/// </summary>
internal readonly ref struct LowRankModel
{
    public const int MaxRank = 24;

    /// <summary>The identity loses as many digits as μ is below the Hessian.</summary>
    private const double LeastShift = 1e-4;

    private readonly ReadOnlySpan<double> _columns;
    private readonly int _rank;
    private readonly int _width;
    private readonly Span<double> _gram;
    private readonly Span<double> _factor;
    private readonly Span<double> _products;

    private LowRankModel(ReadOnlySpan<double> columns, int rank, Span<double> storage)
    {
        _columns = columns;
        (_rank, _width) = (rank, VectorMath.Padded(rank));
        _products = storage[.._width];
        _gram = storage.Slice(_width, rank * _width);
        _factor = storage[((rank + 1) * _width)..];
    }

    /// <summary>Finds the step, and moves the ball's multiplier from a guess to its value. False where rounding would spoil them.</summary>
    /// <param name="columns">W's, one after another, with room for whole lanes of them.</param>
    /// <param name="rank">How many they are.</param>
    /// <param name="gradient">The gradient.</param>
    /// <param name="point">Where the step starts.</param>
    /// <param name="radius">The ball's.</param>
    /// <param name="damping">Added to the Hessian's diagonal.</param>
    /// <param name="multiplier">ν.</param>
    /// <param name="step">The answer.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static bool TryMaximise(
        ReadOnlySpan<double> columns, int rank, ReadOnlySpan<double> gradient, ReadOnlySpan<double> point, double radius, double damping, ref double multiplier, Span<double> step)
    {
        var model = new LowRankModel(columns, rank, stackalloc double[((2 * rank) + 1) * VectorMath.Padded(rank)]);
        Span<double> end = stackalloc double[step.Length], inward = stackalloc double[step.Length];
        var trace = model.FillGram(step.Length);
        var offset = BallMultiplier.OffsetOf(VectorMath.Dot(point, point), radius);
        for (var round = 0; round < BallMultiplier.MaxRounds && multiplier + damping > LeastShift * trace; round++)
        {
            var shift = multiplier + damping;
            model.Factorise(shift);
            VectorMath.Scale(step, -multiplier, point);
            VectorMath.AddScaled(step, 1, gradient);
            model.Solve(step, shift, step);
            VectorMath.Scale(end, 1, point);
            VectorMath.AddScaled(end, 1, step);
            var excess = VectorMath.Dot(step, point) + VectorMath.Dot(step, end) + offset;
            if (excess <= 0 && multiplier == 0)
            {
                return true;
            }

            model.Solve(end, shift, inward);
            var slope = VectorMath.Dot(inward, end);
            if (BallMultiplier.LastChange(multiplier, damping, excess, slope, VectorMath.Dot(inward, inward)) is { } change)
            {
                VectorMath.AddScaled(step, -change, inward);
                multiplier += change;
                return true;
            }

            multiplier = BallMultiplier.Next(multiplier, radius, excess, slope, VectorMath.Dot(end, end));
        }

        return false;
    }

    /// <returns>The trace.</returns>
    private double FillGram(int height)
    {
        var trace = 0.0;
        for (var row = 0; row < _rank; row++)
        {
            VectorMath.DotRows(_columns, height, _columns.Slice(row * height, height), _gram.Slice(row * _width, VectorMath.Padded(row + 1)));
            trace += _gram[(row * _width) + row];
        }

        return trace;
    }

    /// <summary>LDL', with 1/D on the diagonal. At this size plain loops beat <see cref="Cholesky"/>'s vectors.</summary>
    private void Factorise(double shift)
    {
        for (var i = 0; i < _rank; i++)
        {
            var row = _factor.Slice(i * _width, i + 1);
            var pivot = _gram[(i * _width) + i] + shift;
            for (var j = 0; j < i; j++)
            {
                var above = _factor.Slice(j * _width, j);
                var scaled = _gram[(i * _width) + j];
                for (var k = 0; k < above.Length; k++)
                {
                    scaled -= _products[k] * above[k];
                }

                (_products[j], row[j]) = (scaled, scaled * _factor[(j * _width) + j]);
                pivot -= scaled * row[j];
            }

            row[i] = 1 / pivot;
        }
    }

    /// <summary>(WW' + μI)⁻¹v, as (v − W(W'W + μI)⁻¹W'v)/μ.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Solve(ReadOnlySpan<double> vector, double shift, Span<double> solution)
    {
        var values = _products[.._rank];
        VectorMath.DotRows(_columns, vector.Length, vector, _products);
        for (var i = 0; i < values.Length; i++)
        {
            var row = _factor.Slice(i * _width, i);
            var value = values[i];
            for (var k = 0; k < row.Length; k++)
            {
                value -= row[k] * values[k];
            }

            values[i] = value;
        }

        VectorMath.Scale(solution, 1 / shift, vector);
        for (var i = values.Length - 1; i >= 0; i--)
        {
            var value = values[i] * _factor[(i * _width) + i];
            for (var k = values.Length - 1; k > i; k--)
            {
                value -= _factor[(k * _width) + i] * values[k];
            }

            values[i] = value;
            VectorMath.AddScaled(solution, -value / shift, _columns.Slice(i * vector.Length, vector.Length));
        }
    }
}
