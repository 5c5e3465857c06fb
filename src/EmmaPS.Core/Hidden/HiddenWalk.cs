using System.Buffers;
using System.Runtime.CompilerServices;

namespace EmmaPS;

/// <summary>
/// The memory in which <see cref="HiddenKernel{TVector,TShape}"/> goes through one sequence after another. The counts
/// start at zero, and add up over the sequences.
/// </summary>
internal sealed unsafe class HiddenWalk : IDisposable
{
    /// <summary>No step shrinks α by more than about 1e-30, so this many stay clear of underflow.</summary>
    public const int FramesPerScale = 8;

    private static readonly LaggedSequence NoSequence = new(0, 0, 1, 0, []);

    private readonly double[] memory;
    private readonly double* ahead;
    private readonly int stride;
    private MemoryHandle pin;

    /// <param name="sequences">There is room for the longest of these.</param>
    /// <param name="stride">The length of a row.</param>
    public HiddenWalk(LaggedSequence[] sequences, int stride, int emissionLength)
    {
        this.stride = stride;
        int frames = sequences.Length == 0 ? 0 : sequences.Max(sequence => sequence.States.Length);
        int counts = stride + stride * stride + emissionLength;
        int scales = frames / FramesPerScale + 1;
        memory = ArrayPool<double>.Shared.Rent(Simd.CacheLine + 2 * stride + counts + frames * stride + scales);
        pin = memory.AsMemory().Pin();
        ahead = (double*)((byte*)pin.Pointer + Simd.BytesToCacheLine((nint)pin.Pointer));
        Started = ahead + 2 * stride;
        Pairs = Started + stride;
        Emitted = Pairs + stride * stride;
        Forward = Emitted + emissionLength;
        Scales = Forward + (nint)frames * stride;
        new Span<double>(Started, counts).Clear();
    }

    public LaggedSequence Sequence { get; private set; } = NoSequence;

    public int[] States => Sequence.States;

    public double* Started { get; }

    public double* Pairs { get; }

    public double* Emitted { get; }

    /// <summary>α, with one row for each step.</summary>
    public double* Forward { get; }

    /// <summary>The factors by which α was multiplied.</summary>
    public double* Scales { get; }

    /// <summary>The sum of the powers of two that these took out of it.</summary>
    public long Exponents { get; set; }

    /// <summary>B(oₜ) βₜ. Only two successive steps are kept.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double* Ahead(int t) => ahead + (t & 1) * stride;

    /// <param name="sequence">Null leaves the walk idle.</param>
    public void Begin(LaggedSequence? sequence)
    {
        Sequence = sequence ?? NoSequence;
        Exponents = 0;
    }

    public void Dispose()
    {
        pin.Dispose();
        ArrayPool<double>.Shared.Return(memory);
    }
}
