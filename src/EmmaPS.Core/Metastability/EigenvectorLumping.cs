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

        double[] first = vectors.Column(0),
            weights = VectorMath.ToDistribution(first);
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

        var basis = VectorMath.Orthonormalize(
            Enumerable
                .Range(0, setCount)
                .Select(k => vectors.Column(k).Select((value, i) => value / first[i] * Math.Sqrt(weights[i])).ToArray())
        );
        if (basis.Count < setCount)
            throw EmmaException.Input("DefectiveMatrix", $"The first {setCount} eigenvectors are not independent.");
        var memberships = MembershipSimplex.Fit(
            DenseMatrix.Create(vectors.RowCount, setCount, (i, k) => basis[k][i] / Math.Sqrt(weights[i])),
            run
        );
        int[] crisp = Pcca.Crisp(memberships, run);
        int[] order =
        [
            .. crisp
                .Index()
                .GroupBy(state => state.Item, state => weights[state.Index])
                .OrderByDescending(set => Math.Round(set.Sum(), 10))
                .Select(set => set.Key),
        ];
        return (
            DenseMatrix.Create(vectors.RowCount, setCount, (i, set) => memberships[i, order[set]]),
            [.. crisp.Select(set => Array.IndexOf(order, set))]
        );
    }
}
