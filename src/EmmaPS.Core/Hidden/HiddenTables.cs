namespace EmmaPS;

/// <summary>What queries need of a hidden model, or of one of its samples.</summary>
/// <param name="Emissions">One row per hidden state, over the positions of the observed model.</param>
internal sealed record HiddenTables(MarkovChain Chain, DenseMatrix Emissions)
{
    public static HiddenTables Of(HiddenParameters model, RunContext run) =>
        new(MarkovChain.FromMatrix(SparseMatrix.FromDense(model.Transitions), run), model.Emissions.Transpose());

    /// <summary>Bayes' rule: in each row, the probability of each hidden state, given one observed state.</summary>
    public DenseMatrix Memberships()
    {
        double[] Given(int observed)
        {
            var joint = Chain.Stationary.Select((population, hidden) => population * Emissions[hidden, observed]);
            return VectorMath.ToDistribution(joint);
        }

        return DenseMatrix.FromRows([.. Enumerable.Range(0, Emissions.ColumnCount).Select(Given)]);
    }
}
