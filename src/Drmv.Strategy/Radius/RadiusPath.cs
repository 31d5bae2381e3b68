using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;

namespace Drmv.Strategy.Radius;

/// <summary>The instructions that screen the resamples, slowest first. Every path gives the same θ.</summary>
internal enum RadiusPath
{
    /// <summary>No upper bounds and no screen: every resample is worked out in double precision.</summary>
    Plain,

    /// <summary>128-bit vectors: Arm64, or x64 without AVX2.</summary>
    Vector128,

    Avx2,

    /// <summary>AVX-512 with its byte permutes (VBMI).</summary>
    Avx512,
}

/// <summary>Which paths this processor can run.</summary>
internal static class RadiusPaths
{
    public static RadiusPath Fastest { get; } =
        Avx512Vbmi.IsSupported ? RadiusPath.Avx512
        : Avx2.IsSupported ? RadiusPath.Avx2
        : Ssse3.IsSupported || AdvSimd.Arm64.IsSupported ? RadiusPath.Vector128
        : RadiusPath.Plain;

    /// <summary>A processor that can run one path can run all the slower ones.</summary>
    public static IEnumerable<RadiusPath> Supported => Enum.GetValues<RadiusPath>().Where(path => path <= Fastest);
}
