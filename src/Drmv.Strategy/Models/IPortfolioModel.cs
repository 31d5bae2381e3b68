namespace Drmv.Strategy;

/// <summary>A rule that turns a window of returns into weights. Set <see cref="StrategyOptions.CustomModel"/> to use one of your own.</summary>
/// <remarks>
/// A model must give the same weights for the same arguments, and may be called from several threads at once.
/// <see cref="Allocator"/> checks the weights of a custom model, and never calls them proved.
/// </remarks>
public interface IPortfolioModel
{
    /// <summary>The name that results and messages show, such as <c>inverse-volatility</c>.</summary>
    string Name { get; }

    /// <summary>The options that the model takes. By default its weights must keep to the limits.</summary>
    ModelFeatures Features => ModelFeatures.Limits;

    /// <summary>Returns one weight for each of the window's tickers. None may be negative, and they must sum to 1 within 1e-9.</summary>
    /// <param name="window">The latest returns.</param>
    /// <param name="options">The parameters and limits. They name no custom model, so they can be passed on to <see cref="Allocator"/>.</param>
    /// <param name="held">The drifted weights in the window's order, or null for a first purchase.</param>
    IReadOnlyList<double> ChooseWeights(ReturnWindow window, StrategyOptions options, IReadOnlyList<double>? held);
}

/// <summary>The groups of options that a model takes. It ignores the others.</summary>
[Flags]
public enum ModelFeatures
{
    /// <summary>The model takes none of these.</summary>
    None = 0,

    /// <summary>The weights keep to the bounds, the groups, the turnover cap and the position count.</summary>
    Limits = 1,

    /// <summary>The model takes the return floor, the trade penalty and <see cref="StrategyOptions.SkipWeeks"/>.</summary>
    MeanVariance = 2,

    /// <summary>The model takes the radius <see cref="StrategyOptions.Theta"/>, which is bootstrapped for it unless it is given.</summary>
    Radius = 4,

    /// <summary>The model weighs risk against return by <see cref="StrategyOptions.Gamma"/>.</summary>
    Gamma = 8,

    /// <summary>The model takes <see cref="StrategyOptions.Weights"/>, which must then sum to 1.</summary>
    Weights = 16,
}
