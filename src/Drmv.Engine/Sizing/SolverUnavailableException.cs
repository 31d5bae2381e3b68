namespace Drmv.Engine.Sizing;

/// <summary>The native solver that rounds orders to whole shares cannot be loaded. The message is fit to show to the user.</summary>
public sealed class SolverUnavailableException(Exception? cause)
    : Exception(
        "Whole shares need the native library of Google OR-Tools, which did not load. "
        + "Install the build of drmv for this platform, or set Account:Shares to fractional.",
        cause);
