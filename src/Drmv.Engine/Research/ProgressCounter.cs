namespace Drmv.Engine.Research;

/// <summary>Counts finished steps from any thread, and reports them as a share of the total.</summary>
internal sealed class ProgressCounter(IProgress<double>? progress, int total)
{
    private int done;

    public void Advance() => progress?.Report((double)Interlocked.Increment(ref done) / total);
}
