using System.Diagnostics.CodeAnalysis;

namespace Drmv.Tests;

/// <summary>Things beyond the .NET SDK that some tests need.</summary>
internal static class Prerequisite
{
    private const string Demand = "DRMV_REQUIRE_PREREQUISITES";

    /// <summary>Skips the test without the thing, unless a variable demands it: there a skip would hide a broken set-up.</summary>
    public static void Require([DoesNotReturnIf(false)] bool present, string what)
    {
        if (present)
        {
            return;
        }

        if (Environment.GetEnvironmentVariable(Demand) == "1")
        {
            Assert.Fail($"Needs {what}, and {Demand} is set.");
        }

        Assert.Skip($"Needs {what}.");
    }
}
