using Drmv.Strategy.Solver;

namespace Drmv.Strategy.Tests.Solver;

public sealed class LowRankModelTests
{
    private const int Height = 24;

    [Fact]
    public void It_finds_the_step_of_the_full_model()
    {
        var random = new Random(1);
        for (var trial = 0; trial < 200; trial++)
        {
            var (rank, radius, damping, multiplier) = (random.Next(13), 1 + random.NextDouble(), 0.1 + random.NextDouble(), random.NextDouble());
            var (columns, gradient, point) = (Draw(random, 12 * Height), Draw(random, Height), Draw(random, Height));
            using var full = new QuadraticModel(Height) { Multiplier = multiplier };
            full.Resize(Height, Height);
            gradient.CopyTo(full.Gradient, 0);
            point.CopyTo(full.Point, 0);
            VectorMath.SumOuterProducts(columns.AsSpan(0, rank * Height), Height, full.Hessian);
            full.Maximise(radius, damping);
            var step = new double[Height];

            Assert.True(LowRankModel.TryMaximise(columns, rank, gradient, point, radius, damping, ref multiplier, step));

            Assert.InRange(VectorMath.Distance(full.Step, step), 0, 1e-9);
            Assert.Equal(full.Multiplier, multiplier, 1e-9);
        }
    }

    [Fact]
    public void It_declines_where_the_identity_would_lose_digits()
    {
        var (random, multiplier) = (new Random(1), 0.0);

        Assert.False(LowRankModel.TryMaximise(
            Draw(random, 4 * Height), 4, Draw(random, Height), new double[Height], radius: 1e12, damping: 1e-9, ref multiplier, new double[Height]));
    }

    private static double[] Draw(Random random, int length) => [.. Enumerable.Range(0, length).Select(_ => random.NextDouble() - 0.5)];
}
