using Drmv.Strategy.Models;

namespace Drmv.Strategy;

/// <summary>The built-in models.</summary>
public static class PortfolioModels
{
    private static readonly BuiltInModel[] All =
    [
        new DrmvModel(),
        new MvModel(),
        new OdmModel(),
        new TwoStageModel(),
        new MinVarianceModel(),
        new EqualModel(),
        new FixedModel(),
        new RiskParityModel(),
        new HrpModel(),
    ];

    /// <summary>One model for each member of <see cref="Model"/>.</summary>
    public static IReadOnlyList<IPortfolioModel> BuiltIn { get; } = Array.AsReadOnly<IPortfolioModel>(All);

    /// <summary>The model that a member of <see cref="Model"/> names.</summary>
    /// <exception cref="ArgumentException">There is no such member.</exception>
    public static IPortfolioModel Of(Model model)
    {
        foreach (var known in All)
        {
            if (known.Id == model)
            {
                return known;
            }
        }

        throw new ArgumentException(FormattableString.Invariant($"StrategyOptions.Model has no model numbered {(int)model}."));
    }

    /// <summary>The built-in model with this name, without regard to case, or null.</summary>
    public static IPortfolioModel? Find(string name) => Array.Find(All, model => model.Name.Equals(name, StringComparison.OrdinalIgnoreCase));
}
