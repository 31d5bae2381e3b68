using System.Runtime.CompilerServices;
using Drmv.Strategy.Solver;

namespace Drmv.Strategy.Radius;

/// <summary>
/// A window with each asset's weeks in order of return, in units in which the widest asset's returns span from 1 to 2,
/// so that neither fixed point nor single precision can overflow.
/// </summary>
internal sealed class SortedWindow : IDisposable
{
    // Any smaller range has a square of zero in double precision.
    private const int MinExponent = -600;
    private const int CyclesPerReturn = 20;

    // Each asset is loaded several times, so a window of up to this many returns keeps the results.
    private const int MaxKept = 1 << 17;

    private readonly ReturnWindow _window;
    private readonly ushort[] _orders;
    private readonly int _exponent;
    private readonly double _scale;
    private PooledArray _kept;

    public SortedWindow(ReturnWindow window, int maxThreads)
    {
        _window = window;
        Assets = window.Assets;
        Weeks = window.Weeks;
        _orders = new ushort[Assets * Weeks];
        var threads = ParallelWork.For((double)_orders.Length * CyclesPerReturn, maxThreads);
        var widest = new double[threads];
        ParallelWork.Run(threads, threads, part => widest[part] = Sort(ParallelWork.Share(Assets, part, threads)));
        _exponent = MinExponent;
        foreach (var range in widest)
        {
            _exponent = Math.Max(_exponent, Math.ILogB(range));
        }

        _scale = Math.ScaleB(1, -_exponent);
        _kept.Reserve(_orders.Length <= MaxKept ? Assets * ((2 * Weeks) + 1) : 0);
        for (var asset = 0; asset < Assets && _kept.Values.Length > 0; asset++)
        {
            Centre(asset, Kept(asset)[..Weeks], Kept(asset)[Weeks..]);
        }
    }

    public int Assets { get; }

    public int Weeks { get; }

    /// <summary>The asset's weeks, least return first. Ties have no gap between them, so their order changes nothing.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<ushort> OrderOf(int asset) => _orders.AsSpan(asset * Weeks, Weeks);

    /// <summary>Sets x to the asset's N returns, sorted, centred and scaled, and P[c] to the sum of the c smallest, up to P[N].</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Load(int asset, Span<double> x, Span<double> prefix)
    {
        if (_kept.Values.Length == 0)
        {
            Centre(asset, x, prefix);
            return;
        }

        Kept(asset)[..Weeks].CopyTo(x);
        Kept(asset)[Weeks..].CopyTo(prefix);
    }

    /// <summary>Turns a scaled sum of squares over all assets and weeks into their mean, in the returns' own units.</summary>
    public double ToDistance(double sumOfSquares) => Math.ScaleB(sumOfSquares / ((double)Assets * Weeks), 2 * _exponent);

    public void Dispose() => _kept.Return();

    private Span<double> Kept(int asset) => _kept.Values.AsSpan(asset * ((2 * Weeks) + 1), (2 * Weeks) + 1);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Centre(int asset, Span<double> x, Span<double> prefix)
    {
        var returns = _window.ReturnsOf(asset);
        var order = OrderOf(asset);

        // Measuring from the least value first keeps the sum from overflowing, and a constant asset exactly zero.
        var least = returns[order[0]];
        var total = 0.0;
        for (var k = 0; k < x.Length; k++)
        {
            x[k] = (returns[order[k]] - least) * _scale;
            total += x[k];
        }

        var mean = total / x.Length;
        var running = 0.0;
        prefix[0] = 0;
        for (var k = 0; k < x.Length; k++)
        {
            x[k] -= mean;
            running += x[k];
            prefix[k + 1] = running;
        }
    }

    /// <returns>The widest range of returns among the assets.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Sort((int Start, int End) assets)
    {
        var sorter = new ReturnSorter(Weeks);
        var widest = 0.0;
        for (var asset = assets.Start; asset < assets.End; asset++)
        {
            var returns = _window.ReturnsOf(asset);
            var order = _orders.AsSpan(asset * Weeks, Weeks);
            sorter.Sort(returns, order);
            widest = Math.Max(widest, returns[order[^1]] - returns[order[0]]);
        }

        return widest;
    }
}
