namespace Drmv.Strategy.Solver;

/// <summary>The QR factorisation by Householder's reflections, over and over in the same storage.</summary>
internal sealed class Householder : IDisposable
{
    // Each reflection is I − uu', with u of length √2 or 0.
    private PooledArray _reflections;
    private int _count;
    private int _length;

    /// <summary>Replaces the first rows of some columns with R. The other rows stay as they are.</summary>
    /// <param name="columns">One after another, and no more of them than <paramref name="rows"/>.</param>
    /// <param name="height">The padded length of a column.</param>
    /// <param name="rows">How many rows to factorise.</param>
    public void Triangulate(Span<double> columns, int height, int rows)
    {
        (_count, _length) = (columns.Length / height, VectorMath.Padded(rows));
        _reflections.Reserve(_count * _length);
        for (var j = 0; j < _count; j++)
        {
            var below = columns.Slice((j * height) + j, rows - j);
            var normal = Normal(j);
            normal.Clear();
            below.CopyTo(normal[(j % VectorMath.Lanes)..]);
            var norm = Math.CopySign(VectorMath.Norm(normal), below[0]);
            normal[j % VectorMath.Lanes] += norm;
            var halfSquare = norm * (norm + below[0]);
            VectorMath.Scale(normal, halfSquare > 1e-290 ? 1 / Math.Sqrt(halfSquare) : 0, normal);
            below.Clear();
            below[0] = -norm;
            for (var later = j + 1; later < _count; later++)
            {
                Reflect(normal, columns.Slice(later * height, _length));
            }
        }
    }

    /// <summary>Multiplies a padded vector by Q.</summary>
    public void Restore(Span<double> vector)
    {
        for (var j = _count - 1; j >= 0; j--)
        {
            Reflect(Normal(j), vector);
        }
    }

    public void Dispose() => _reflections.Return();

    private static void Reflect(ReadOnlySpan<double> normal, Span<double> vector)
    {
        var end = vector[^normal.Length..];
        VectorMath.AddScaled(end, -VectorMath.Dot(normal, end), normal);
    }

    /// <summary>A reflection's u, without the whole lanes of zeros that it starts with.</summary>
    private Span<double> Normal(int j) => _reflections.Values.AsSpan(j * _length, _length - (j / VectorMath.Lanes * VectorMath.Lanes));
}
