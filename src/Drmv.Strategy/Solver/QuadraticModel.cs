namespace Drmv.Strategy.Solver;

/// <summary>
/// Finds the step d that maximises Gradient'd − ½d'(Hessian + δI)d, where the first unknowns of Point + d stay within a
/// ball and the rest stay at or above zero.
/// </summary>
internal sealed class QuadraticModel(int capacity) : IDisposable
{
    private readonly Cholesky _cholesky = new();
    private readonly double[] _diagonal = new double[VectorMath.Padded(capacity)];
    private readonly double[] _target = new double[VectorMath.Padded(capacity)];
    private readonly double[] _inward = new double[VectorMath.Padded(capacity)];
    private readonly bool[] _atZero = new bool[capacity];
    private PooledArray _hessian;
    private int _size;
    private int _inBall;

    /// <summary>The lower triangle, in rows padded to whole lanes.</summary>
    public double[] Hessian => _hessian.Values;

    public double[] Gradient { get; } = new double[VectorMath.Padded(capacity)];

    public double[] Point { get; } = new double[VectorMath.Padded(capacity)];

    public double[] Step { get; } = new double[VectorMath.Padded(capacity)];

    /// <summary>ν, the ball's multiplier. Set it to a guess before solving.</summary>
    public double Multiplier { get; set; }

    public void Resize(int size, int inBall)
    {
        _size = size;
        _inBall = inBall;
        _hessian.Reserve(VectorMath.Padded(size) * VectorMath.Padded(size));
    }

    public void Dispose()
    {
        _hessian.Return();
        _cholesky.Dispose();
    }

    /// <summary>Heads for the best point in the ball, and holds at zero each unknown that gets there on the way.</summary>
    public void Maximise(double radius, double damping)
    {
        Array.Clear(Step);
        Array.Clear(_atZero);
        while (true)
        {
            MaximiseInBall(radius, damping);
            var share = 1.0;
            var blocker = -1;
            for (var i = _inBall; i < _size; i++)
            {
                var room = Math.Max(0, Point[i] + Step[i]);
                if (!_atZero[i] && room < share * (Step[i] - _target[i]))
                {
                    share = room / (Step[i] - _target[i]);
                    blocker = i;
                }
            }

            for (var i = 0; i < _size; i++)
            {
                Step[i] += _atZero[i] ? 0 : share * (_target[i] - Step[i]);
            }

            if (blocker < 0)
            {
                return;
            }

            _atZero[blocker] = true;
            Step[blocker] = -Point[blocker];
        }
    }

    private void MaximiseInBall(double radius, double damping)
    {
        for (var round = 0; round < BallMultiplier.MaxRounds; round++)
        {
            SolveAtMultiplier(damping);
            Array.Clear(_inward);
            var excess = 0.0;
            var start = 0.0;
            for (var i = 0; i < _inBall; i++)
            {
                _inward[i] = Point[i] + _target[i];
                excess += _target[i] * (Point[i] + _inward[i]);
                start += Point[i] * Point[i];
            }

            excess += BallMultiplier.OffsetOf(start, radius);
            if (_inBall == 0 || (excess <= 0 && Multiplier == 0))
            {
                return;
            }

            var squared = VectorMath.Dot(_inward, _inward);
            _cholesky.Solve(_inward);
            double slope = 0, bend = 0;
            for (var i = 0; i < _inBall; i++)
            {
                slope += _inward[i] * (Point[i] + _target[i]);
                bend += _inward[i] * _inward[i];
            }

            if (BallMultiplier.LastChange(Multiplier, damping, excess, slope, bend) is { } change)
            {
                VectorMath.AddScaled(_target, -change, _inward);
                Multiplier += change;
                return;
            }

            Multiplier = BallMultiplier.Next(Multiplier, radius, excess, slope, squared);
        }
    }

    private void SolveAtMultiplier(double damping)
    {
        var stride = VectorMath.Padded(_size);
        Array.Clear(_target);
        for (var i = 0; i < _size; i++)
        {
            var ball = i < _inBall ? Multiplier : 0;
            _diagonal[i] = _atZero[i] ? double.PositiveInfinity : ball + damping + (1e-13 * Hessian[(i * stride) + i]);
            _target[i] = Gradient[i] - (ball * Point[i]);
        }

        for (var j = _inBall; j < _size; j++)
        {
            for (var i = 0; _atZero[j] && i < _size; i++)
            {
                _target[i] += Hessian[(Math.Max(i, j) * stride) + Math.Min(i, j)] * Point[j];
            }
        }

        _cholesky.Factorise(Hessian, _size, _diagonal);
        _cholesky.Solve(_target);
    }
}
