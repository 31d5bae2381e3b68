namespace Drmv.Strategy;

/// <summary>The model and its parameters. The defaults are the paper's.</summary>
public sealed record StrategyOptions
{
    /// <summary>The rule for the weights.</summary>
    public Model Model { get; init; } = Model.Drmv;

    /// <summary>γ, the weight of risk against return in the penalty form. Zero or more; the default is 0.15.</summary>
    public double Gamma { get; init; } = 0.15;

    /// <summary>θ, the squared Wasserstein radius, zero or more. Null bootstraps it from each window.</summary>
    public double? Theta { get; init; }

    /// <summary>How θ is bootstrapped.</summary>
    public BootstrapOptions Bootstrap { get; init; } = new();

    /// <summary>The least worst-case weekly return. Setting it selects the floor form in place of the penalty form.</summary>
    public double? ReturnFloor { get; init; }

    /// <summary>What the weights must keep to.</summary>
    public Limits Limits { get; init; } = new();
}
