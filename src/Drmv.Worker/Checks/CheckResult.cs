namespace Drmv.Worker.Checks;

/// <summary>What one of <c>drmv check</c>'s trials found.</summary>
/// <param name="Detail">For a failure, its cause and its fix.</param>
internal sealed record CheckResult(string Name, string Detail, Failure? Failure = null)
{
    public IReadOnlyList<string> Warnings { get; init; } = [];

    public static CheckResult Failed(string name, Failure failure) => new(name, failure.Message, failure);

    /// <summary>Runs a trial, so that its failure stops no other.</summary>
    public static async Task<CheckResult> OfAsync(string name, Func<List<string>, Task<string>> trial, CancellationToken cancellationToken)
    {
        var warnings = new List<string>();
        try
        {
            return new(name, await trial(warnings)) { Warnings = warnings };
        }
        catch (Exception error) when (!cancellationToken.IsCancellationRequested)
        {
            return Failed(name, Worker.Failure.Of(error)) with { Warnings = warnings };
        }
    }
}
