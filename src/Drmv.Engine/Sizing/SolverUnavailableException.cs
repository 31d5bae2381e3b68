namespace Drmv.Engine.Sizing;

/// <summary>The native solver that rounds orders to whole shares cannot be loaded.</summary>
/// <param name="cause">What loading it threw, if anything.</param>
public sealed class SolverUnavailableException(Exception? cause)
    : Exception(
        "Whole shares need the native library of Google OR-Tools, which did not load. "
        + "Install the build for this platform, or trade fractional shares (see TradeTerms.WholeShares).",
        cause);
