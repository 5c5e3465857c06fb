namespace EmmaPS;

/// <summary>
/// The three tables of a hidden Markov model, as probabilities or as expected counts. <paramref name="Emissions"/> has
/// one row per observed state and one column per hidden state, so that a frame reads one row.
/// </summary>
internal sealed record HiddenParameters(double[] Start, DenseMatrix Transitions, DenseMatrix Emissions)
{
    public int HiddenCount => Start.Length;

    public HiddenParameters Zeros() =>
        new(
            new double[HiddenCount],
            new DenseMatrix(HiddenCount, HiddenCount),
            new DenseMatrix(Emissions.RowCount, HiddenCount)
        );

    public void Add(double factor, HiddenParameters other)
    {
        VectorMath.AddScaled(Start, factor, other.Start);
        VectorMath.AddScaled(Transitions.Values, factor, other.Transitions.Values);
        VectorMath.AddScaled(Emissions.Values, factor, other.Emissions.Values);
    }

    /// <summary>The same model with hidden state <paramref name="order"/>[i] renamed to i.</summary>
    public HiddenParameters Reorder(int[] order) =>
        new(
            [.. order.Select(state => Start[state])],
            DenseMatrix.Create(HiddenCount, HiddenCount, (i, j) => Transitions[order[i], order[j]]),
            DenseMatrix.Create(Emissions.RowCount, HiddenCount, (observed, i) => Emissions[observed, order[i]])
        );
}
