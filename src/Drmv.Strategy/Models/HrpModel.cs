using Drmv.Strategy.Solver;

namespace Drmv.Strategy.Models;

/// <summary>
/// López de Prado's hierarchical risk parity. It lists the assets so that correlated ones stand together, halves the list again and
/// again, and divides each part's weight inversely to the variances of its halves.
/// </summary>
internal sealed class HrpModel() : RiskBasedModel(Model.Hrp, "hrp")
{
    protected override double[] Size(RiskMatrix risk, int[] assets)
    {
        var precisions = Array.ConvertAll(assets, asset => 1 / VectorMath.Dot(risk.Column(asset), risk.Column(asset)));
        var exposure = new double[risk.Stride];
        var weights = new double[assets.Length];
        Divide(SingleLinkage.Order(risk, assets), 1);
        return weights;

        void Divide(ReadOnlySpan<int> members, double weight)
        {
            if (members.Length == 1)
            {
                weights[members[0]] = weight;
                return;
            }

            var half = members.Length / 2;
            var (left, right) = (Variance(members[..half]), Variance(members[half..]));
            var leftShare = left + right > 0 ? right / (left + right) : 0.5;
            Divide(members[..half], weight * leftShare);
            Divide(members[half..], weight * (1 - leftShare));
        }

        // Of the portfolio that weighs the members inversely to their own variances.
        double Variance(ReadOnlySpan<int> members)
        {
            Array.Clear(exposure);
            var total = 0.0;
            foreach (var member in members)
            {
                VectorMath.AddScaled(exposure, precisions[member], risk.Column(assets[member]));
                total += precisions[member];
            }

            return VectorMath.Dot(exposure, exposure) / (total * total);
        }
    }
}
