namespace EmmaPS;

/// <summary>PCCA+ from eigenvectors alone, with no transition matrix.</summary>
internal static class EigenvectorLumping
{
    /// <summary>A first vector that varies by less than this share is the constant one, as printed.</summary>
    private const double Printing = 1e-4;

    /// <summary>
    /// Left vectors φ of a reversible chain start with π and give the right ones as φ / π. Right vectors do not
    /// tell π, so all states then weigh the same. Sets are numbered by falling weight.
    /// </summary>
    /// <param name="vectors">
    /// One row per state, and the slowest processes as columns, from the stationary one on.
    /// </param>
    public static (DenseMatrix Memberships, int[] Crisp) Lump(DenseMatrix vectors, int setCount, RunContext run)
    {
        if (setCount > Math.Min(vectors.RowCount, vectors.ColumnCount))
        {
            throw EmmaException.Argument(
                "TooManySets",
                $"{setCount} sets need as many eigenvectors and states, but there are "
                    + $"{Phrase.Count(vectors.ColumnCount, "vector")} of {Phrase.Count(vectors.RowCount, "state")}."
            );
        }

        double[] first = vectors.Column(0);
        double[] weights = VectorMath.ToDistribution(first);
        if (!weights.All(weight => weight > 0 && double.IsFinite(weight)))
        {
            throw EmmaException.Input(
                "InvalidMatrix",
                "The first eigenvector must be the stationary one, whose entries all have one sign."
            );
        }

        if (weights.Max() > (1 + Printing) * weights.Min())
        {
            run.Warn(
                "The first eigenvector is not constant, so these are taken as the left eigenvectors of a "
                    + "reversible matrix. For any other matrix, give the right ones."
            );
        }

        // Right vectors times √π are orthonormal in the plain sense where they were so under π.
        double[] WeightedRight(int k) =>
            [.. vectors.Column(k).Select((value, i) => value / first[i] * Math.Sqrt(weights[i]))];
        var basis = VectorMath.Orthonormalize(Enumerable.Range(0, setCount).Select(WeightedRight));
        if (basis.Count < setCount)
            throw EmmaException.Input("DefectiveMatrix", $"The first {setCount} eigenvectors are not independent.");
        var points = DenseMatrix.Create(vectors.RowCount, setCount, (i, k) => basis[k][i] / Math.Sqrt(weights[i]));
        var memberships = MembershipSimplex.Fit(points, run);
        int[] crisp = Pcca.Crisp(memberships, run);

        var weightsBySet = Enumerable.Range(0, crisp.Length).GroupBy(state => crisp[state], state => weights[state]);
        int[] order = [.. weightsBySet.OrderByDescending(set => Math.Round(set.Sum(), 10)).Select(set => set.Key)];
        var ordered = DenseMatrix.Create(vectors.RowCount, setCount, (i, set) => memberships[i, order[set]]);
        return (ordered, [.. crisp.Select(set => Array.IndexOf(order, set))]);
    }
}
