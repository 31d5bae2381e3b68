using System.Reflection;
using System.Runtime.Loader;
using Drmv.Engine.Sizing;

namespace Drmv.Engine.Tests.Sizing.WholeShares;

/// <summary>Sizes in a second copy of the program, for which the native library of OR-Tools cannot be loaded.</summary>
public sealed class NativeLibraryTests
{
    [Fact]
    public void Fractional_shares_and_easy_roundings_do_without_it() => Assert.Equal(2m, RunWithoutNativeCode(nameof(SizeEasyAccounts)));

    [Fact]
    public void A_rounding_that_needs_it_names_the_way_out()
    {
        Exception error = Assert.ThrowsAny<Exception>(() => RunWithoutNativeCode(nameof(SizeManyAccounts)));

        Assert.Equal(nameof(SolverUnavailableException), error.GetType().Name);
        Assert.Contains("TradeTerms.WholeShares", error.Message, StringComparison.Ordinal);
    }

    internal static decimal SizeEasyAccounts() =>
        OrderSizer.Size([new(100, 0, 1)], 100, new TradeTerms(0, 0, 0, WholeShares: false)).Quantities[0]
        + OrderSizer.Size([new(70, 0, 0.7), new(60, 0, 0.3)], 100, new TradeTerms(5, 1, 0, WholeShares: true)).Quantities[0];

    internal static void SizeManyAccounts()
    {
        for (int seed = 0; seed < 200; seed++)
            SizingCase.Any(seed, wholeShares: true).Size();
    }

    private static object? RunWithoutNativeCode(string method) =>
        new NoNativeCode()
            .LoadFromAssemblyPath(typeof(NativeLibraryTests).Assembly.Location)
            .GetType(typeof(NativeLibraryTests).FullName!)!
            .GetMethod(method, BindingFlags.Static | BindingFlags.NonPublic)!
            .Invoke(null, BindingFlags.DoNotWrapExceptions, null, null, null);

    private sealed class NoNativeCode : AssemblyLoadContext
    {
        protected override Assembly? Load(AssemblyName assemblyName) =>
            assemblyName.Name is "Drmv.Engine" or "Google.OrTools"
                ? LoadFromAssemblyPath(Path.Combine(AppContext.BaseDirectory, assemblyName.Name + ".dll"))
                : null;

        protected override nint LoadUnmanagedDll(string unmanagedDllName) => throw new DllNotFoundException(unmanagedDllName);
    }
}
