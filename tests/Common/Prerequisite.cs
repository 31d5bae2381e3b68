using System.Diagnostics.CodeAnalysis;

namespace Drmv.Tests;

/// <summary>Things beyond the .NET SDK that some tests need.</summary>
internal static class Prerequisite
{
    /// <summary>Skips the test without the thing, except in CI, where a skip would hide a broken set-up.</summary>
    public static void Require([DoesNotReturnIf(false)] bool present, string what)
    {
        if (present)
        {
            return;
        }

        if (Environment.GetEnvironmentVariable("CI") == "true")
        {
            Assert.Fail($"CI needs {what}.");
        }

        Assert.Skip($"Needs {what}.");
    }
}
