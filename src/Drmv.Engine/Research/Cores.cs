using System.Collections.Concurrent;
using System.Runtime.ExceptionServices;

namespace Drmv.Engine.Research;

/// <summary>Spreads work over the processor's cores.</summary>
internal static class Cores
{
    /// <summary>Runs each index once. A failure is thrown as it is, so that a caller can catch it by its type.</summary>
    public static void For(int count, Action<int> work, CancellationToken cancellationToken)
    {
        try
        {
            // One index at a time, since they differ in cost and a core that held several would finish late.
            var indices = Partitioner.Create(Enumerable.Range(0, count), EnumerablePartitionerOptions.NoBuffering);
            Parallel.ForEach(indices, new() { MaxDegreeOfParallelism = Environment.ProcessorCount, CancellationToken = cancellationToken }, work);
        }
        catch (AggregateException failures)
        {
            ExceptionDispatchInfo.Throw(failures.InnerExceptions[0]);
        }
    }
}
