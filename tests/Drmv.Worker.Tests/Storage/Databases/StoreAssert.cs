namespace Drmv.Worker.Tests.Storage.Databases;

internal static class StoreAssert
{
    /// <summary>Short, so that a test of a wait that cannot end is quick.</summary>
    public static readonly TimeSpan ShortLockTimeout = TimeSpan.FromMilliseconds(200);

    /// <summary>Asserts exit code 5, and a message that has each fragment and no password.</summary>
    public static async Task AssertUnusableAsync(Func<Task> call, params string[] fragments)
    {
        var refusal = await Assert.ThrowsAsync<DrmvException>(call);
        Assert.Equal(ExitCode.Unreachable, refusal.Code);
        Assert.All(fragments, fragment => Assert.True(refusal.Message.Contains(fragment, StringComparison.Ordinal), refusal.Message));
        Assert.DoesNotContain("s3cret", refusal.Message, StringComparison.Ordinal);
    }
}
