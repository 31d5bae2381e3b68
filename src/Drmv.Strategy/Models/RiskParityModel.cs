using Drmv.Strategy.Solver;

namespace Drmv.Strategy.Models;

/// <summary>Equal risk contributions under S = 0.9·A'A + 0.1·diag(A'A), which is invertible even where assets outnumber weeks.</summary>
/// <remarks>
/// The y with yᵢ(Sy)ᵢ = 1 minimises ½y'Sy − Σ ln yᵢ, and coordinate descent finds it. Keeping Ay up to date makes a step cost
/// O(N), and S is never formed.
/// </remarks>
internal sealed class RiskParityModel() : RiskBasedModel(Model.RiskParity, "risk-parity")
{
    private const double CovarianceShare = 0.9;
    private const double Tolerance = 1e-12;
    private const int MaxSweeps = 100_000;

    protected override double[] Size(RiskMatrix risk, int[] assets)
    {
        var variances = Array.ConvertAll(assets, asset => VectorMath.Dot(risk.Column(asset), risk.Column(asset)));
        var sizes = new double[assets.Length];
        var exposure = new double[risk.Stride];
        for (var sweep = 0; sweep < MaxSweeps; sweep++)
        {
            var largestChange = 0.0;
            for (var i = 0; i < assets.Length; i++)
            {
                var column = risk.Column(assets[i]);
                var fromOthers = CovarianceShare * (VectorMath.Dot(column, exposure) - (variances[i] * sizes[i]));
                var size = PositiveRoot(variances[i], fromOthers);
                VectorMath.AddScaled(exposure, size - sizes[i], column);
                largestChange = Math.Max(largestChange, Math.Abs(1 - (sizes[i] / size)));
                sizes[i] = size;
            }

            if (largestChange <= Tolerance)
            {
                return sizes;
            }
        }

        throw new AllocationException(
            AllocationFailure.ModelFailed, $"The model {Name} found no weights with equal shares of the risk. Look for a wild price in the window.");
    }

    /// <summary>Solves ay² + by = 1, in the form that does not cancel.</summary>
    private static double PositiveRoot(double a, double b)
    {
        var root = Math.Sqrt((b * b) + (4 * a));
        return b > 0 ? 2 / (root + b) : (root - b) / (2 * a);
    }
}
