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

    /// <summary>The model has no weights for this window, or a custom model threw or gave weights that are not valid.</summary>
    ModelFailed,
}

/// <summary>There is no proved answer. The message names the cause and the fix.</summary>
public sealed class AllocationException : Exception
{
    /// <summary>Makes an exception of the given kind.</summary>
    public AllocationException(AllocationFailure failure, string message)
        : this(failure, message, null)
    {
    }

    internal AllocationException(AllocationFailure failure, string message, Exception? cause)
        : base(message, cause) => Failure = failure;

    /// <summary>The kind of cause.</summary>
    public AllocationFailure Failure { get; }

    /// <summary>The highest floor that could be reached, when <see cref="Failure"/> is <see cref="AllocationFailure.UnreachableFloor"/>.</summary>
    public double? BestFloor { get; init; }
}
