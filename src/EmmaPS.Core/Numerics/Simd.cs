using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace EmmaPS;

internal enum SimdWidth
{
    Bits128 = 128,
    Bits256 = 256,
    Bits512 = 512,
}

internal static class Simd
{
    /// <summary>In bytes. A vector that straddles two cache lines is slower to load, so kernels align to them.</summary>
    public const int CacheLine = 64;

    /// <summary>
    /// The widest vectors of this processor. Kernels take the width as a parameter so that tests run them all.
    /// </summary>
    public static SimdWidth Widest
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            if (Avx512F.IsSupported)
                return SimdWidth.Bits512;
            return Vector256.IsHardwareAccelerated ? SimdWidth.Bits256 : SimdWidth.Bits128;
        }
    }

    /// <summary>The bytes from an address to the next start of a cache line.</summary>
    public static int BytesToCacheLine(nint address) => (int)(-address & (CacheLine - 1));

    /// <summary>
    /// A pinned array that is not cleared, with room for <paramref name="length"/> values from Origin on. That is the
    /// start of a cache line.
    /// </summary>
    public static unsafe (T[] Values, int Origin) AllocateAligned<T>(int length)
        where T : unmanaged
    {
        var values = GC.AllocateUninitializedArray<T>(checked(length + CacheLine / sizeof(T)), pinned: true);
        HugePages.Prefer<T>(values);
        return (values, BytesToCacheLine(Marshal.UnsafeAddrOfPinnedArrayElement(values, 0)) / sizeof(T));
    }

    /// <summary>
    /// Asks for the value at an offset to be brought into the second-level cache. It is only a hint, so any address
    /// will do.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static unsafe void Prefetch(ref readonly float source, nint offset)
    {
        if (Sse.IsSupported)
            Sse.Prefetch1((float*)Unsafe.AsPointer(in source) + offset);
    }

    /// <summary>The same for the first-level cache.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static unsafe void PrefetchNear(ref readonly double source, nint offset)
    {
        if (Sse.IsSupported)
            Sse.Prefetch0((double*)Unsafe.AsPointer(in source) + offset);
    }
}
