using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Drmv.Strategy.Solver;

/// <summary>
/// The weights that minimise the Lagrangian, plus a pull (ε/2)‖x − centre‖², within the bounds and the budget.
/// </summary>
/// <remarks>
/// With λ the budget's multiplier, K the coefficient of ‖x‖ and t = K/‖x‖ + ε, each weight is the median of its held value,
/// (λ − buy)/t and (λ − sell)/t, cut to its bounds. So two numbers settle all the weights, and a weight at a bound or
/// left untraded is exactly so. The marginal costs are kept less λ and moved by increments, which keeps their digits when t is tiny.
/// </remarks>
internal sealed class PrimalPoint
{
    private readonly Problem _problem;
    private readonly double _budget;
    private readonly double _rounding;
    private readonly double[] _buy;
    private readonly double[] _sell;
    private int[]? _freeAssets;
    private int? _freeCount;
    private double _shift;
    private double _free;
    private double _freeSum;
    private double _freeSquares;
    private double _squares;
    private double _excess;

    public PrimalPoint(Problem problem, double budget)
    {
        _problem = problem;
        _budget = budget;
        _rounding = 1e-15 * (4 + (problem.Assets / 64.0));
        _buy = new double[problem.Costs.Length];
        _sell = new double[_buy.Length];
        Weights = new double[_buy.Length];
    }

    public double[] Weights { get; }

    /// <summary>λ.</summary>
    public double Budget { get; private set; }

    /// <summary>K.</summary>
    public double NormCoefficient { get; private set; }

    /// <summary>ε.</summary>
    public double Pull { get; private set; }

    /// <summary>t.</summary>
    public double Curvature { get; private set; }

    /// <summary>‖x‖.</summary>
    public double Norm { get; private set; }

    /// <summary>The assets whose weights move with their costs: they are at no bound, and are not kept at their held values.</summary>
    public ReadOnlySpan<int> FreeAssets => (_freeAssets ??= new int[Weights.Length]).AsSpan(0, _freeCount ??= ListFree(_freeAssets));

    /// <summary>Minimises a new Lagrangian, starting from the last answer.</summary>
    public void Set(LagrangianTerms terms, double pull, double[] centre)
    {
        if (Norm == 0)
        {
            Norm = 1 / Math.Sqrt(_problem.Assets);
            Budget = (VectorMath.Sum(terms.Linear) + (terms.Norm / Norm)) / _problem.Assets;
        }

        VectorMath.Scale(_buy, 1, terms.Linear, terms.Trade - Budget);
        VectorMath.Scale(_sell, 1, terms.Linear, -terms.Trade - Budget);
        if (pull > 0)
        {
            VectorMath.AddScaled(_buy, -pull, centre);
            VectorMath.AddScaled(_sell, -pull, centre);
        }

        NormCoefficient = terms.Norm;
        Pull = pull;
        Solve();
    }

    /// <summary>Minimises another point's Lagrangian plus a share of a change.</summary>
    public void Move(PrimalPoint from, LagrangianTerms change, double share)
    {
        // Moving λ by the mean change in the free weights' costs keeps the budget nearly met.
        var drift = 0.0;
        var free = from.FreeAssets;
        foreach (var asset in free)
        {
            drift += change.Linear[asset] + (change.Trade == 0 || from.Weights[asset] > _problem.Held[asset] ? change.Trade : -change.Trade);
        }

        drift = free.Length > 0 ? drift / free.Length : VectorMath.Dot(change.Linear, from.Weights);
        VectorMath.Scale(_buy, share, change.Linear, share * (change.Trade - drift));
        VectorMath.Scale(_sell, share, change.Linear, share * (-change.Trade - drift));
        VectorMath.AddScaled(_buy, 1, from._buy);
        VectorMath.AddScaled(_sell, 1, from._sell);
        Budget = from.Budget + (share * drift);
        NormCoefficient = Math.Max(_problem.NormWeight, from.NormCoefficient + (share * change.Norm));
        Pull = from.Pull;
        Norm = from.Norm;
        Solve();
    }

    /// <summary>The least by which this point's Lagrangian is higher at other weights, from its curvature alone.</summary>
    public double LeastRiseTo(PrimalPoint other)
    {
        var moved = VectorMath.SquaredDistance(other.Weights, Weights);
        var turned = VectorMath.SquaredDistance(other.Weights, Weights, other.Norm / Norm);
        return ((Pull * moved) + (NormCoefficient * turned / other.Norm)) / 2;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int ListFree(int[] assets)
    {
        var weights = VectorMath.Read(Weights);
        var buy = VectorMath.Read(_buy);
        var sell = VectorMath.Read(_sell);
        var lower = VectorMath.Read(_problem.Lower);
        var upper = VectorMath.Read(_problem.Upper);
        var held = VectorMath.Read(_problem.Held);
        var count = 0;
        for (var i = 0; i < weights.Length; i++)
        {
            var isKept = Vector256.Equals(weights[i], held[i]) & Vector256.GreaterThan(buy[i], sell[i]);
            var isFree = Vector256.GreaterThan(weights[i], lower[i]) & Vector256.LessThan(weights[i], upper[i]) & ~isKept;
            for (var lanes = isFree.ExtractMostSignificantBits(); lanes != 0; lanes &= lanes - 1)
            {
                assets[count++] = (i * VectorMath.Lanes) + BitOperations.TrailingZeroCount(lanes);
            }
        }

        return count;
    }

    private void Solve()
    {
        _freeCount = null;

        // ‖x‖ lies between 1/√n and 1, which brackets t.
        var low = Pull + (NormCoefficient * (1 - 1e-9));
        var high = Pull + (NormCoefficient * Math.Sqrt(_problem.Assets) * (1 + 1e-9));
        Curvature = Pull + (NormCoefficient / Norm);
        Evaluate();

        // Guessing that the free weights stay free nearly always works within a few rounds. Bracketing always does.
        for (var round = 0; round < 8 && _free > 0 && !IsSettled(); round++)
        {
            MoveCurvature(Math.Clamp(GuessCurvature(), low, high));
        }

        for (var round = 0; round < 100 && !IsSettled(); round++)
        {
            MeetBudget();
            if (IsCurvatureSettled() || high - low <= _rounding * high)
            {
                break;
            }

            (low, high) = (Curvature - Pull) * Norm > NormCoefficient ? (low, Curvature) : (Curvature, high);
            var guess = GuessCurvature();
            MoveCurvature(guess > low && guess < high && round % 4 != 3 ? guess : (low + high) / 2);
        }

        AbsorbShift();
    }

    private bool IsSettled() => Math.Abs(_excess) <= _rounding && IsCurvatureSettled();

    private bool IsCurvatureSettled() => Math.Abs(((Curvature - Pull) * Norm) - NormCoefficient) <= 2 * _rounding * Curvature * Norm;

    /// <summary>The t at which (t − ε)‖x‖ = K if the same weights stay free, for then ‖x‖² = level + spread/t².</summary>
    private double GuessCurvature()
    {
        if (_free == 0 || NormCoefficient == 0)
        {
            return Pull + (NormCoefficient / Norm);
        }

        var share = _freeSum - _excess;
        var level = Math.Max(0, _squares - _freeSquares) + (share * share / _free);
        var spread = Math.Max(0, _freeSquares - (_freeSum * _freeSum / _free)) * Curvature * Curvature;
        if (Pull == 0)
        {
            var rest = (NormCoefficient * NormCoefficient) - spread;
            return rest > 0 && level > 0 ? Math.Sqrt(rest / level) : Curvature / 2;
        }

        var norm = Math.Sqrt(level + (spread / (Curvature * Curvature)));
        var slope = norm - ((Curvature - Pull) * spread / (Curvature * Curvature * Curvature * norm));
        return slope > 0 ? Curvature - ((((Curvature - Pull) * norm) - NormCoefficient) / slope) : Curvature;
    }

    /// <summary>Changes t, and λ so that the same free weights would meet the budget.</summary>
    private void MoveCurvature(double curvature)
    {
        if (_free > 0)
        {
            _shift += (((curvature - Curvature) * _freeSum) - (curvature * _excess)) / _free;
        }

        Curvature = curvature;
        Evaluate();
    }

    /// <summary>Finds λ at this t. The weights' sum rises with λ in straight pieces, so Newton's last step is exact.</summary>
    private void MeetBudget()
    {
        var low = double.NegativeInfinity;
        var high = double.PositiveInfinity;
        var stride = Curvature * Math.Max(Math.Abs(_excess), 1e-3);
        for (var round = 0; round < 200 && Math.Abs(_excess) > _rounding; round++)
        {
            (low, high) = _excess > 0 ? (low, _shift) : (_shift, high);
            var next = _free > 0 ? _shift - (Curvature * _excess / _free) : double.NaN;
            if (!(next > low && next < high))
            {
                next = double.IsFinite(high - low) ? (low + high) / 2 : _shift - Math.CopySign(stride, _excess);
                stride *= 4;
            }

            var step = next - _shift;
            if (Math.Abs(_shift) > Curvature && Math.Abs(step) < 1e-3 * Math.Abs(_shift))
            {
                // The shift is about to run out of digits.
                AbsorbShift();
                (low, high, next) = (double.NegativeInfinity, double.PositiveInfinity, step);
                stride = Math.Max(Math.Abs(step), 1e-3 * Curvature);
            }
            else if (step == 0)
            {
                return;
            }

            _shift = next;
            Evaluate();
        }
    }

    private void AbsorbShift()
    {
        VectorMath.Scale(_buy, 1, _buy, -_shift);
        VectorMath.Scale(_sell, 1, _sell, -_shift);
        Budget += _shift;
        _shift = 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Evaluate()
    {
        var weights = VectorMath.Write(Weights);
        var buy = VectorMath.Read(_buy)[..weights.Length];
        var sell = VectorMath.Read(_sell)[..weights.Length];
        var lower = VectorMath.Read(_problem.Lower)[..weights.Length];
        var upper = VectorMath.Read(_problem.Upper)[..weights.Length];
        var held = VectorMath.Read(_problem.Held)[..weights.Length];
        var shift = Vector256.Create(_shift);
        var inverse = Vector256.Create(1 / Curvature);
        Vector256<double> sum = default, squares = default, free = default, freeSum = default, freeSquares = default;
        for (var i = 0; i < weights.Length; i++)
        {
            var bought = (shift - buy[i]) * inverse;
            var sold = (shift - sell[i]) * inverse;
            var wanted = Vector256.MinNative(Vector256.MaxNative(held[i], bought), sold);
            var weight = Vector256.MinNative(Vector256.MaxNative(wanted, lower[i]), upper[i]);
            var isFree = Vector256.GreaterThan(wanted, lower[i]) & Vector256.LessThan(wanted, upper[i])
                & (Vector256.Equals(wanted, bought) | Vector256.Equals(wanted, sold));
            var square = weight * weight;
            weights[i] = weight;
            sum += weight;
            squares += square;
            free += isFree & Vector256<double>.One;
            freeSum += isFree & weight;
            freeSquares += isFree & square;
        }

        _excess = VectorMath.Total(sum) - _budget;
        _squares = VectorMath.Total(squares);
        _free = VectorMath.Total(free);
        _freeSum = VectorMath.Total(freeSum);
        _freeSquares = VectorMath.Total(freeSquares);
        Norm = Math.Sqrt(_squares);
    }
}
