using System.Buffers;

namespace Drmv.Strategy.Solver;

/// <summary>Working storage that grows on demand and comes from the shared pool. Keep it in a field, and never copy it.</summary>
internal struct PooledArray
{
    private double[]? _values;

    /// <summary>Holds anything at first, and again after it has grown.</summary>
    public readonly double[] Values => _values ?? [];

    public void Reserve(int length)
    {
        if (Values.Length < length)
        {
            Return();
            _values = ArrayPool<double>.Shared.Rent(length);
        }
    }

    public void Return()
    {
        if (_values is not null)
        {
            ArrayPool<double>.Shared.Return(_values);
            _values = null;
        }
    }
}
