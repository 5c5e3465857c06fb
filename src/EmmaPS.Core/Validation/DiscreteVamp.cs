namespace EmmaPS;

/// <summary>VAMP with the indicator functions of states as features, on sparse counts.</summary>
internal static class DiscreteVamp
{
    /// <summary>A squared singular value below this is rounding, and has no right function.</summary>
    private const double Negligible = 1e-12;

    /// <summary>
    /// The VAMP-2 scores of the leading singular functions of K = D₀^-½ C D₁^-½, where D₀ and D₁ hold the row and
    /// column sums of the training counts. They are 0 on states that the training data never visit.
    /// </summary>
    public static (double Training, double Test) Score(
        SparseMatrix training,
        SparseMatrix test,
        int processCount,
        RunContext run
    )
    {
        static double[] InverseRoots(double[] sums) => [.. sums.Select(sum => sum > 0 ? Math.Sqrt(1 / sum) : 0)];
        var shares = training.WithValues(VectorMath.ToDistribution(training.Values));
        double[] starts = shares.RowSums();
        double[] startScale = InverseRoots(starts);
        double[] endScale = InverseRoots(shares.Transpose().RowSums());
        var koopman = shares.ScaleBothSides(startScale, endScale);
        var modes = LeftModes(koopman, [.. starts.Select(Math.Sqrt)], processCount, run)
            .Where(mode => mode.Value.Real > Negligible)
            .ToList();

        // With u a left singular vector and σ its value, the functions are D₀^-½ u and D₁^-½ Kᵀu / σ.
        double[] constant = [.. starts.Select(_ => 1.0)];
        List<double[]> lefts = [constant];
        List<double[]> rights = [constant];
        foreach (var mode in modes)
        {
            double[] vector = mode.Parts[0];
            double singularValue = Math.Sqrt(mode.Value.Real);
            lefts.Add([.. vector.Select((value, i) => value * startScale[i])]);
            rights.Add([.. koopman.LeftMultiply(vector).Select((value, i) => value * endScale[i] / singularValue)]);
        }

        var pairs = test.WithValues(VectorMath.ToDistribution(test.Values));
        static DenseMatrix Moments(List<double[]> first, SparseMatrix weights, List<double[]> second)
        {
            double[][] images = [.. second.Select(function => weights.Multiply(function))];
            return DenseMatrix.Create(first.Count, second.Count, (i, j) => VectorMath.Dot(first[i], images[j]));
        }

        var atStart = Moments(lefts, SparseMatrix.Diagonal(pairs.RowSums()), lefts);
        var lagged = Moments(lefts, pairs, rights);
        var atEnd = Moments(rights, SparseMatrix.Diagonal(pairs.Transpose().RowSums()), rights);
        return (1 + modes.Sum(mode => mode.Value.Real), VampScore.Of(atStart, lagged, atEnd, run));
    }

    /// <summary>The leading modes of K Kᵀ after the constant one, <paramref name="known"/>.</summary>
    private static List<EigenMode> LeftModes(SparseMatrix koopman, double[] known, int count, RunContext run)
    {
        void Apply(double[] x, double[] result)
        {
            koopman.Multiply(koopman.LeftMultiply(x), result, run);
            VectorMath.AddScaled(result, -VectorMath.Dot(known, x), known);
        }

        IReadOnlyList<double[]> basis;
        if (koopman.Size < KrylovSchur.MinimumSize(count))
        {
            basis = DenseMatrix.Identity(koopman.Size).ToRows();
        }
        else
        {
            var search = new KrylovSchur(known, symmetric: true, run);
            basis = search.Search(Apply, value => value.Real, count, restarts: 20_000)
                ? search.Basis
                : throw EmmaException.Limit(
                    "NotConverged",
                    $"The {count} slowest processes of {koopman.Size:N0} states did not converge. Use a longer lag."
                );
        }

        return EigenMode.Within(basis, Apply, symmetric: true, value => value.Real, count);
    }
}
