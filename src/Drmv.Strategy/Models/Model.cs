namespace Drmv.Strategy;

/// <summary>A rule that turns a window of returns into weights.</summary>
public enum Model
{
    /// <summary>Wasserstein distributionally robust mean-variance (Wu and Sun, 2023).</summary>
    Drmv,

    /// <summary>Plain mean-variance: <see cref="Drmv"/> with θ = 0.</summary>
    Mv,

    /// <summary>Olivares-Nadal and DeMiguel's minimum variance with a cross-validated trading cost.</summary>
    Odm,

    /// <summary>Risk plus the worst expected loss over bootstrapped errors of the means, after Li et al. (2018).</summary>
    TwoStage,

    /// <summary>The least standard deviation.</summary>
    MinVariance,

    /// <summary>1/n each. It takes no limits.</summary>
    Equal,

    /// <summary>The weights in <see cref="StrategyOptions.Weights"/>. It takes no limits.</summary>
    Fixed,

    /// <summary>Each asset adds the same to the variance. It takes no limits.</summary>
    RiskParity,

    /// <summary>López de Prado's hierarchical risk parity. It takes no limits.</summary>
    Hrp,
}
