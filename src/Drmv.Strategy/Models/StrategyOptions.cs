using System.Collections.ObjectModel;
using Drmv.Strategy.Models;

namespace Drmv.Strategy;

/// <summary>The model and its parameters. The defaults are the paper's.</summary>
public sealed record StrategyOptions
{
    /// <summary>The built-in rule for the weights.</summary>
    public Model Model { get; init; } = Model.Drmv;

    /// <summary>A rule of your own, which takes the place of <see cref="Model"/>.</summary>
    public IPortfolioModel? CustomModel { get; init; }

    /// <summary>The model in force: <see cref="CustomModel"/> if it is set, or else the one that <see cref="Model"/> names.</summary>
    public IPortfolioModel ActiveModel => CustomModel ?? PortfolioModels.Of(Model);

    /// <summary>γ, the weight of risk against return in the penalty form. Zero or more; the default is 0.15.</summary>
    public double Gamma { get; init; } = 0.15;

    /// <summary>θ, the squared Wasserstein radius, zero or more. Null bootstraps it from each window.</summary>
    public double? Theta { get; init; }

    /// <summary>How θ is bootstrapped.</summary>
    public BootstrapOptions Bootstrap { get; init; } = new();

    /// <summary>The least worst-case weekly return. Setting it selects the floor form in place of the penalty form.</summary>
    public double? ReturnFloor { get; init; }

    /// <summary>
    /// How many of the window's latest weeks the penalty form leaves out of its mean return, because they tend to reverse. Fewer
    /// than the window has. The risk, θ and the reported figures still use every week.
    /// </summary>
    public int SkipWeeks { get; init; }

    /// <summary>The weights of <see cref="Model.Fixed"/> by ticker, without regard to case. They must sum to 1 within 0.001.</summary>
    public IReadOnlyDictionary<string, double> Weights { get; init; } = ReadOnlyDictionary<string, double>.Empty;

    /// <summary>What the weights must keep to.</summary>
    public Limits Limits { get; init; } = new();

    /// <summary>Checks each option's range, as every call that takes these options does.</summary>
    /// <exception cref="ArgumentException">An option is out of range.</exception>
    public void Validate() => OptionRanges.Check(this);

    /// <summary>The same options for another model, built-in or custom.</summary>
    public StrategyOptions For(IPortfolioModel model)
    {
        ArgumentNullException.ThrowIfNull(model);
        return model is BuiltInModel builtIn ? this with { Model = builtIn.Id, CustomModel = null } : this with { CustomModel = model };
    }
}
