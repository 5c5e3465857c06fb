namespace EmmaPS;

/// <summary>
/// Weights that are linear in the features, and give both frames of a pair the same mean, as equilibrium would
/// (Wu, Nüske, Paul, Klus, Koltai and Noé 2017). They have a mean of 1 over the first frames, and can be negative.
/// </summary>
internal static class KoopmanWeights
{
    /// <summary>A direction that relaxes by less than the root of this per lag is constant within each run.</summary>
    private const double SmallestSquare = 1e-13;

    /// <param name="plain">Unweighted, and with the whole lagged matrix.</param>
    public static FrameWeights Of(Covariance plain, TrajectorySet set, RunContext run)
    {
        FrameWeights.RequireRoom(set.Trajectories);
        double[] slopes = Slopes(plain, run);
        double[] mean = plain.Starts.Mean;
        double[][] weights = [.. set.Trajectories.Select(trajectory => new double[trajectory.FrameCount])];
        set.ForEachBlock("Weighting frames", run, (block, values) =>
        {
            for (int i = 0; i < block.Range.Count; i++)
            {
                double weight = 1;
                for (int column = 0; column < mean.Length; column++)
                    weight += slopes[column] * (values[i * mean.Length + column] - mean[column]);
                weights[block.Trajectory][block.Range[i]] = weight;
            }
        });
        return new FrameWeights(weights, LogScale: 0, FrameWeighting.Koopman);
    }

    /// <summary>Negative weights can make a variance negative, or an autocorrelation larger than 1.</summary>
    public static bool IsSound(Projection reweighted) =>
        reweighted.Eigenvalues.All(value => Math.Abs(value) < 1)
        && reweighted.Covariance.BothEnds().Products.Diagonal().All(sum => sum >= 0);

    /// <summary>
    /// With w = 1 + aᵀ(x − m₀), equal means ask for (C₀₀ − C₀₁ᵀ) a = m₁ − m₀. In whitened variables C₀₀ is the
    /// identity. The solution of least norm leaves alone what never mixes.
    /// </summary>
    private static double[] Slopes(Covariance plain, RunContext run)
    {
        using var progress = run.Begin("Finding the Koopman weights", 1);
        var white = Whitening.Of(plain.Starts, plain.Columns, plain.PairCount, run.Quiet());
        var koopman = Whitening.Transform(white, plain.Pairs.Average(), white, run);
        int rank = white.RowCount;
        var transposed = DenseMatrix.Create(rank, rank, (i, j) => (i == j ? 1 : 0) - koopman[i, j]);
        var drift = new DenseMatrix(
            plain.Dimension,
            1,
            [.. plain.Ends.Mean.Zip(plain.Starts.Mean, (end, start) => end - start)]
        );
        double[] target = transposed.Multiply(white.Multiply(drift, run), run).Values;
        var (squares, directions) = SymmetricEigen.Of(transposed.Multiply(transposed.Transpose(), run), run);
        var solution = new DenseMatrix(1, rank);
        for (int i = 0; i < rank && squares[i] > SmallestSquare; i++)
        {
            double amount = VectorMath.Dot(directions.Row(i), target) / squares[i];
            VectorMath.AddScaled(solution.Values, amount, directions.Row(i));
        }

        return solution.Multiply(white, run).Values;
    }
}
