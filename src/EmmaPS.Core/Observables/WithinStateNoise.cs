namespace EmmaPS;

/// <summary>
/// The error that an average over frames has even if the populations are exact, because the means within the states are
/// noisy. It is that of Σ w (a − ā) over the frames, with w a frame's weight and ā the mean in its state.
/// </summary>
internal sealed class WithinStateNoise
{
    /// <summary>Enough blocks to give the error within about 6%.</summary>
    private const int MostBlocks = 200;

    /// <summary>Motion within a state decays in about one lag, so blocks of ten are nearly independent.</summary>
    private const int LagsPerBlock = 10;

    private readonly double[] frameWeights;

    /// <summary>The number of frames before each trajectory, and at the end that of all.</summary>
    private readonly long[] offsets;

    /// <summary>Σ w a, by block and column.</summary>
    private readonly DenseMatrix sums;

    /// <summary>Σ w, by block and state.</summary>
    private readonly DenseMatrix weights;

    private WithinStateNoise(LabelledFrames frames, MarkovModel model, int columnCount)
    {
        frameWeights = frames.FrameWeights(model.Chain);
        offsets = new long[frames.Labels.Count + 1];
        foreach (var (number, trajectory) in frames.Labels.Index())
            offsets[number + 1] = offsets[number] + trajectory.FrameCount;
        int blockCount = (int)Math.Clamp(offsets[^1] / LagsPerBlock / model.Lag, 2, MostBlocks);
        MemoryBudget.Require(
            8.0 * blockCount * (columnCount + frames.Index.Count),
            $"The errors of {columnCount:N0} columns",
            "Choose one with -Column."
        );
        sums = new DenseMatrix(blockCount, columnCount);
        weights = new DenseMatrix(blockCount, frames.Index.Count);
    }

    /// <summary>Null for a model without error bars.</summary>
    public static WithinStateNoise? For(LabelledFrames frames, int columnCount) =>
        frames.Model is { SampleCount: > 0 } model ? new(frames, model, columnCount) : null;

    /// <param name="share">Of the frame within its state, with a mean of 1.</param>
    public void Add<T>(int trajectory, int frame, int state, double share, ReadOnlySpan<T> values)
        where T : System.Numerics.INumber<T>
    {
        int block = (int)((offsets[trajectory] + frame) * sums.RowCount / offsets[^1]);
        double weight = frameWeights[state] * share;
        weights[block, state] += weight;
        var row = sums.Row(block);
        for (int column = 0; column < row.Length; column++)
            row[column] += weight * double.CreateTruncating(values[column]);
    }

    /// <summary>
    /// From the differences between successive blocks, in which the steady offset of an ensemble from the mean of
    /// all cancels.
    /// </summary>
    /// <param name="means">Of the column in each state.</param>
    public double StandardError(int column, double[] means)
    {
        int count = sums.RowCount;
        double Residual(int block) => sums[block, column] - VectorMath.Dot(weights.Row(block), means);
        double[] residuals = [.. Enumerable.Range(0, count).Select(Residual)];
        double squares = residuals.Zip(residuals.Skip(1), (before, after) => Math.Pow(after - before, 2)).Sum();
        return Math.Sqrt(squares / 2 * count / (count - 1));
    }
}
