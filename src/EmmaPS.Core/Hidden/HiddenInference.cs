namespace EmmaPS;

/// <summary>
/// The forward-backward and Viterbi algorithms (Rabiner 1989) for one model, on sequences of observed positions. A
/// negative one is a frame with no observation: time passes, and nothing is learned. Threads may share an instance.
/// </summary>
internal abstract class HiddenInference
{
    /// <summary>How many rows of the transition matrix a step reads, and how many lanes each has.</summary>
    internal interface IShape
    {
        /// <summary>The hidden states, rounded up to an even number.</summary>
        int Rows { get; }

        /// <summary>The hidden states, rounded up to whole vectors.</summary>
        int Stride { get; }
    }

    public static HiddenInference Of(HiddenParameters model, RunContext run, SimdWidth width)
    {
        if (model.HiddenCount <= FourStates.Count)
        {
            return width == SimdWidth.Bits128
                ? new HiddenKernel<Simd128<double>, FourStates>(model, default, run)
                : new HiddenKernel<Simd256<double>, FourStates>(model, default, run);
        }

        var shape = new ManyStates(RoundUp(model.HiddenCount, 2), StrideFor(model.HiddenCount));
        return width switch
        {
            SimdWidth.Bits512 => new HiddenKernel<Simd512<double>, ManyStates>(model, shape, run),
            SimdWidth.Bits256 => new HiddenKernel<Simd256<double>, ManyStates>(model, shape, run),
            _ => new HiddenKernel<Simd128<double>, ManyStates>(model, shape, run),
        };
    }

    /// <summary>The doubles that are held for each frame of a sequence, at most.</summary>
    public static int DoublesPerFrame(int hiddenCount) => StrideFor(hiddenCount) + 1;

    /// <summary>
    /// The expected counts of the sequences under these weights, and their unweighted log-likelihood.
    /// </summary>
    public abstract (HiddenParameters Counts, double LogLikelihood) ExpectedCounts(
        LaggedSequence[] sequences,
        TimeWeights weights
    );

    /// <summary>The most likely hidden states of each sequence.</summary>
    public abstract List<int[]> Viterbi(LaggedSequence[] sequences);

    private static int StrideFor(int hiddenCount) =>
        hiddenCount <= FourStates.Count ? FourStates.Count : RoundUp(hiddenCount, Simd512<double>.Count);

    private static int RoundUp(int count, int multiple) => (count + multiple - 1) / multiple * multiple;

    /// <summary>Most models have up to four states. With a constant size, the loops over states compile away.</summary>
    private readonly struct FourStates : IShape
    {
        public const int Count = 4;

        public int Rows => Count;

        public int Stride => Count;
    }

    private readonly record struct ManyStates(int Rows, int Stride) : IShape;
}
