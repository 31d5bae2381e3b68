namespace Drmv.Worker.Runs;

internal static class FailureExtensions
{
    /// <summary>The message for a page or a notification. A fault's own text goes only to the log.</summary>
    public static string Summary(this Failure failure) =>
        failure.Code == ExitCode.Fault ? "A fault in drmv stopped the run. The daemon's log has the details." : failure.Message;
}
