namespace Drmv.Strategy;

/// <summary>Why there is no proved answer.</summary>
public enum AllocationFailure
{
    /// <summary>The solver could not close the gap.</summary>
    NotProved = 1,

    /// <summary>No weights meet all the limits.</summary>
    ConflictingLimits,

    /// <summary>No weights within the limits reach the return floor.</summary>
    UnreachableFloor,
}

/// <summary>There is no proved answer. The message names the cause and the fix.</summary>
public sealed class AllocationException(AllocationFailure failure, string message) : Exception(message)
{
    /// <summary>The kind of cause.</summary>
    public AllocationFailure Failure { get; } = failure;

    /// <summary>The highest floor that could be reached, when <see cref="Failure"/> is <see cref="AllocationFailure.UnreachableFloor"/>.</summary>
    public double? BestFloor { get; init; }
}
