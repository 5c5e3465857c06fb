namespace EmmaPS;

/// <summary>VAMP with the indicator functions of states as features, on sparse counts.</summary>
internal static class DiscreteVamp
{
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
        double[] starts = shares.RowSums(),
            startScale = InverseRoots(starts),
            endScale = InverseRoots(shares.Transpose().RowSums());
        var koopman = shares.ScaleBothSides(startScale, endScale);
        var modes = LeftModes(koopman, [.. starts.Select(Math.Sqrt)], processCount, run)
            .Where(mode => mode.Value.Real > Negligible)
            .ToList();
        double[] constant = [.. starts.Select(_ => 1.0)];
        double[][] left =
        [
            constant,
            .. modes.Select(mode => mode.Parts[0].Select((value, i) => value * startScale[i]).ToArray()),
        ];
        double[][] right =
        [
            constant,
            .. modes.Select(mode =>
                koopman
                    .LeftMultiply(mode.Parts[0])
                    .Select((value, i) => value * endScale[i] / Math.Sqrt(mode.Value.Real))
                    .ToArray()
            ),
        ];

        var pairs = test.WithValues(VectorMath.ToDistribution(test.Values));
        static DenseMatrix Moments(double[][] first, SparseMatrix weights, double[][] second)
        {
            double[][] images = [.. second.Select(function => weights.Multiply(function))];
            return DenseMatrix.Create(first.Length, second.Length, (i, j) => VectorMath.Dot(first[i], images[j]));
        }

        return (
            1 + modes.Sum(mode => mode.Value.Real),
            VampScore.Of(
                Moments(left, SparseMatrix.Diagonal(pairs.RowSums()), left),
                Moments(left, pairs, right),
                Moments(right, SparseMatrix.Diagonal(pairs.Transpose().RowSums()), right),
                run
            )
        );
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
