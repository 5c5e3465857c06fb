using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace EmmaPS;

internal enum SimdWidth { Bits128 = 128, Bits256 = 256, Bits512 = 512 }

internal static class Simd
{
    /// <summary>The widest vectors of this processor. Kernels take the width as a parameter so that tests run them all.</summary>
    public static SimdWidth Widest =>
        Avx512F.IsSupported ? SimdWidth.Bits512 : Vector256.IsHardwareAccelerated ? SimdWidth.Bits256 : SimdWidth.Bits128;
}
