using System.Runtime.InteropServices;

namespace EmmaPS;

/// <summary>Filling fresh memory in pages of 4 KiB can cost more than decoding the frames that go into it.</summary>
internal static class HugePages
{
    /// <summary>MADV_HUGEPAGE in the headers of Linux.</summary>
    private const int AdviseHugePages = 14;

    /// <summary>The size of a huge page on x64, and on Arm64 with pages of 4 KiB.</summary>
    private const long PageBytes = 2 << 20;

    private static readonly nint Advise =
        OperatingSystem.IsLinux()
        && NativeLibrary.TryGetExport(NativeLibrary.GetMainProgramHandle(), "madvise", out nint function)
            ? function
            : 0;

    /// <summary>
    /// An array that is not cleared. On Linux, it asks for pages of 2 MiB wherever the memory has not been touched yet.
    /// </summary>
    public static T[] Allocate<T>(int length)
        where T : unmanaged
    {
        var array = GC.AllocateUninitializedArray<T>(length);
        Prefer<T>(array);
        return array;
    }

    /// <summary>It is only a hint, and changes no value.</summary>
    public static unsafe void Prefer<T>(Span<T> memory)
        where T : unmanaged
    {
        fixed (T* first = memory)
        {
            // Only whole pages inside the memory: the start is rounded up and the end down.
            long start = ((long)first + PageBytes - 1) & -PageBytes;
            long end = (long)(first + memory.Length) & -PageBytes;
            if (Advise != 0 && end > start)
                ((delegate* unmanaged<nint, nint, int, int>)Advise)((nint)start, (nint)(end - start), AdviseHugePages);
        }
    }
}
