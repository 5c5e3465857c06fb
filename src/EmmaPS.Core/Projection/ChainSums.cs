using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace EmmaPS;

/// <summary>
/// Sums Σ x xᵀ and Σ (x − y)(x − y)ᵀ, with y one lag after x, for the price of one of them. A chain is m frames, each
/// one lag after the last. Its cosine transform has the modes z₀ to zₘ₋₁, in which both sums are sums of squares:
/// Σ x xᵀ = Σ zₖ zₖᵀ, and over the m − 1 pairs of the chain, Σ (x − y)(x − y)ᵀ = Σ λₖ zₖ zₖᵀ with λₖ = 2 − 2 cos(πk/m).
/// These are the normal modes of a chain of beads with free ends (Rouse 1953). No term is negative, so no digit is
/// lost.
/// </summary>
internal sealed class ChainSums
{
    /// <summary>With fewer columns, the transform costs more than the products that it saves.</summary>
    private const int LeastColumns = 64;

    /// <summary>From here on, a longer transform costs less than the pairs between chains that it saves.</summary>
    private const int LeastColumnsForLongChains = 400;

    private const int ShortLength = 4;

    private readonly int dimension;
    private readonly int lag;
    private readonly SimdWidth width;

    /// <summary>Row k holds the weights of a chain's frames in mode k.</summary>
    private readonly DenseMatrix basis;

    /// <summary>Row k holds the sum of mode k over the chains.</summary>
    private readonly DenseMatrix modeSums;

    /// <summary>The first frame. It is taken from all frames, so that a large mean costs no digits.</summary>
    private readonly double[] shift;

    /// <summary>Each reaches from the first frame of a chain to its last.</summary>
    private readonly List<ReadOnlyMemory<float>> chains = [];

    public ChainSums(int dimension, int lag, SimdWidth width)
    {
        this.dimension = dimension;
        this.lag = lag;
        this.width = width;
        Length = dimension < LeastColumnsForLongChains ? ShortLength : 2 * ShortLength;
        basis = DenseMatrix.Create(Length, Length, WeightInMode);
        modeSums = new DenseMatrix(Length, dimension);
        shift = new double[dimension];
    }

    /// <summary>The frames in a chain.</summary>
    private int Length { get; }

    public static bool Pays(int dimension) => dimension >= LeastColumns;

    /// <summary>
    /// Takes as many whole chains as fit from the start of <paramref name="frames"/>, and returns the number of frames
    /// in them. The pairs that lead from the end of a chain to the next frame go into <paramref name="otherPairs"/>.
    /// </summary>
    /// <param name="later">The frames one lag after those.</param>
    public int Take(ReadOnlyMemory<float> frames, ReadOnlyMemory<float> later, List<FrameRows> otherPairs)
    {
        // One stretch of m lags holds as many chains as the lag has frames.
        int stretchCount = frames.Length / dimension / lag / Length;
        for (int stretch = 0; stretch < stretchCount; stretch++)
        {
            int step = lag * dimension;
            int start = stretch * Length * step;
            int toLast = (Length - 1) * step;
            for (int chain = 0; chain < lag; chain++)
                chains.Add(frames.Slice(start + chain * dimension, toLast + dimension));
            otherPairs.Add(new FrameRows(frames.Slice(start + toLast, step), later.Slice(start + toLast, step)));
        }

        return stretchCount * Length * lag;
    }

    /// <summary>Adds the chains taken so far to the lower triangles of both sums, and forgets them.</summary>
    public void AddTo(Moments frames, Moments differences, StripMatrix strips, RunContext run)
    {
        if (chains.Count == 0)
            return;
        var firstFrame = chains[0].Span;
        for (int column = 0; column < dimension; column++)
            shift[column] = firstFrame[column];
        Array.Clear(modeSums.Values);
        int fillCount = (chains.Count + strips.RowCount - 1) / strips.RowCount;
        int depth = (chains.Count + fillCount - 1) / fillCount;
        for (int first = 0; first < chains.Count; first += depth)
        {
            int count = Math.Min(depth, chains.Count - first);
            for (int mode = 0; mode < Length; mode++)
            {
                Fill(strips, mode, first, count, run);
                double stiffness = 2 - 2 * Math.Cos(Math.PI * mode / Length);
                var also = mode == 0 ? null : new TileProduct.SecondSum(differences.ProductsOn(run), stiffness);
                TileProduct.AddTransposed(strips, strips, count, frames.ProductsOn(run), run, width, also);
            }
        }

        // The frames of a chain add up to √m z₀, and its differences to the first frame less the last.
        var frameSum = new double[dimension];
        VectorMath.AddScaled(frameSum, Math.Sqrt(Length), modeSums.Row(0));
        var differenceSum = new double[dimension];
        for (int mode = 1; mode < Length; mode++)
            VectorMath.AddScaled(differenceSum, basis[mode, 0] - basis[mode, Length - 1], modeSums.Row(mode));
        frames.Centre(new ShiftedSum(Length * chains.Count, shift, frameSum), run);
        differences.Centre(new ShiftedSum((Length - 1) * chains.Count, new double[dimension], differenceSum), run);
        chains.Clear();
    }

    private double WeightInMode(int mode, int frame) =>
        Math.Sqrt((mode == 0 ? 1.0 : 2.0) / Length) * Math.Cos(Math.PI * mode * (frame + 0.5) / Length);

    /// <summary>Writes one mode of some chains into the rows of the strips.</summary>
    private void Fill(StripMatrix strips, int mode, int firstChain, int count, RunContext run) =>
        StripReader.ShareColumns(dimension, run, (column, end) =>
        {
            if (width == SimdWidth.Bits512)
                Fill<Simd512<double>>(strips, mode, firstChain, count, column, end);
            else if (width == SimdWidth.Bits256)
                Fill<Simd256<double>>(strips, mode, firstChain, count, column, end);
            else
                Fill<Simd128<double>>(strips, mode, firstChain, count, column, end);
        });

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void Fill<TVector>(StripMatrix strips, int mode, int firstChain, int count, int firstColumn, int end)
        where TVector : struct, ISimd<TVector, double>
    {
        var weights = basis.Row(mode);
        var sums = modeSums.Row(mode);
        nint step = lag * dimension;
        bool isLong = Length > ShortLength;
        var firstFrames = new FourFrames<TVector>(weights, step);
        var lastFrames = new FourFrames<TVector>(weights[^ShortLength..], step);
        ref double origins = ref shift[0];
        ref double totals = ref sums[0];
        for (int row = 0; row < count; row++)
        {
            ref float chain = ref MemoryMarshal.GetReference(chains[firstChain + row].Span);
            int column = firstColumn;
            while (column + TVector.Count <= end)
            {
                ref double target = ref strips[row, column];
                int length = Math.Min(StripMatrix.StripWidth, end - column);
                for (int place = 0; place + TVector.Count <= length; place += TVector.Count)
                {
                    var origin = TVector.Load(in origins, column);
                    TVector amplitude = default;
                    firstFrames.AddTo(ref amplitude, ref Unsafe.Add(ref chain, column), origin);
                    if (isLong)
                        lastFrames.AddTo(ref amplitude, ref Unsafe.Add(ref chain, ShortLength * step + column), origin);
                    amplitude.Store(ref target, place);
                    (TVector.Load(in totals, column) + amplitude).Store(ref totals, column);
                    column += TVector.Count;
                }
            }

            for (; column < end; column++)
            {
                double amplitude = 0;
                for (int frame = 0; frame < weights.Length; frame++)
                {
                    float value = Unsafe.Add(ref chain, frame * step + column);
                    amplitude = Math.FusedMultiplyAdd(value - shift[column], weights[frame], amplitude);
                }

                strips[row, column] = amplitude;
                sums[column] += amplitude;
            }
        }
    }

    /// <summary>
    /// The weights of four successive frames of a chain, which lie <paramref name="step"/> values apart.
    /// </summary>
    [method: MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly struct FourFrames<TVector>(ReadOnlySpan<double> weights, nint step)
        where TVector : struct, ISimd<TVector, double>
    {
        private readonly TVector first = TVector.Broadcast(weights[0]);
        private readonly TVector second = TVector.Broadcast(weights[1]);
        private readonly TVector third = TVector.Broadcast(weights[2]);
        private readonly TVector fourth = TVector.Broadcast(weights[3]);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void AddTo(ref TVector sum, ref float values, TVector origin)
        {
            TVector.AddProduct(ref sum, TVector.Widen(in values) - origin, first);
            TVector.AddProduct(ref sum, TVector.Widen(in Unsafe.Add(ref values, step)) - origin, second);
            TVector.AddProduct(ref sum, TVector.Widen(in Unsafe.Add(ref values, 2 * step)) - origin, third);
            TVector.AddProduct(ref sum, TVector.Widen(in Unsafe.Add(ref values, 3 * step)) - origin, fourth);
        }
    }
}
