using System.Runtime.CompilerServices;

namespace Drmv.Strategy.Radius;

/// <summary>A window in units in which no asset's returns span 2 or more, so that fixed point and single precision cannot overflow.</summary>
internal sealed class ScaledWindow
{
    // Any smaller range has a square of zero in double precision.
    private const int LeastExponent = -600;

    private readonly ReturnWindow _window;
    private readonly int _exponent;
    private readonly double _scale;

    public ScaledWindow(ReturnWindow window)
    {
        _window = window;
        _exponent = Math.Max(Math.ILogB(WidestRange(window)), LeastExponent);
        _scale = Math.ScaleB(1, -_exponent);
    }

    public int Assets => _window.Assets;

    public int Weeks => _window.Weeks;

    public void Load(int asset, SortedAsset into) => into.Load(_window.ReturnsOf(asset), _scale);

    /// <summary>Turns a scaled sum of squares over all assets and weeks into their mean, in the returns' own units.</summary>
    public double ToDistance(double sumOfSquares) => Math.ScaleB(sumOfSquares / ((double)Assets * Weeks), 2 * _exponent);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double WidestRange(ReturnWindow window)
    {
        var widest = 0.0;
        for (var asset = 0; asset < window.Assets; asset++)
        {
            var least = double.PositiveInfinity;
            var greatest = double.NegativeInfinity;
            foreach (var value in window.ReturnsOf(asset))
            {
                least = double.MinNative(least, value);
                greatest = double.MaxNative(greatest, value);
            }

            widest = Math.Max(widest, greatest - least);
        }

        return widest;
    }
}
