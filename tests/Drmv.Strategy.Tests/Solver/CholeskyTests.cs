using Drmv.Strategy.Solver;
using MathNet.Numerics.LinearAlgebra.Double;

namespace Drmv.Strategy.Tests.Solver;

public class CholeskyTests
{
    [Fact]
    public void Agrees_with_MathNet_as_its_storage_is_reused()
    {
        var random = new Random(1);
        using var cholesky = new Cholesky();
        foreach (var size in new[] { 7, 1, 52, 4, 23 })
        {
            var stride = VectorMath.Padded(size);
            var root = DenseMatrix.Create(size, 3, (_, _) => random.NextDouble() - 0.5);
            var matrix = root.TransposeAndMultiply(root);
            var right = DenseVector.Create(size, _ => random.NextDouble());
            double[] padded = [.. Enumerable.Range(0, size * stride).Select(k => k % stride < size ? matrix[k / stride, k % stride] : 0)];
            double[] solved = [.. right, .. new double[stride - size]];

            cholesky.Factorise(padded, size, [.. Enumerable.Repeat(0.1, size)]);
            cholesky.Solve(solved);

            var expected = (matrix + (0.1 * DenseMatrix.CreateIdentity(size))).Cholesky().Solve(right);
            Assert.Equal(expected, solved[..size], (a, b) => Math.Abs(a - b) < 1e-12);
        }
    }

    [Fact]
    public void A_pivot_that_rounding_spoils_is_survived()
    {
        using var cholesky = new Cholesky();
        double[] values = [1, 1, 0, 0];

        cholesky.Factorise([1, 0, 0, 0, 1, 1 - 1e-15, 0, 0], 2, [1e-20, 1e-20]);
        cholesky.Solve(values);

        Assert.Equal(1, values[0] + values[1], 1e-12);
    }

    [Fact]
    public void An_infinite_diagonal_takes_its_unknown_out()
    {
        using var cholesky = new Cholesky();
        double[] values = [5, 6, 0, 0];

        cholesky.Factorise([1, 0, 0, 0, 1, 1, 0, 0], 2, [double.PositiveInfinity, 3]);
        cholesky.Solve(values);

        Assert.Equal([0, 1.5, 0, 0], values);
    }
}
