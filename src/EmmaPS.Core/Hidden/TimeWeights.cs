namespace EmmaPS;

/// <summary>One weight for each block of time, with all trajectories laid end to end.</summary>
/// <param name="BlockLength">In frames.</param>
/// <param name="Weights">The blocks take these in turn.</param>
internal sealed record TimeWeights(long BlockLength, double[] Weights)
{
    public static TimeWeights Equal { get; } = new(long.MaxValue, [1]);

    /// <summary>The weight of one step of a sequence, and the first of its steps in the same block.</summary>
    public (double Weight, int FirstStep) BlockOf(LaggedSequence sequence, int step)
    {
        var (block, withinBlock) = Math.DivRem(sequence.FirstFrame + (long)step * sequence.Lag, BlockLength);
        return (Weights[block % Weights.Length], (int)Math.Max(0, step - withinBlock / sequence.Lag));
    }
}
