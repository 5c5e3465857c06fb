namespace EmmaPS;

/// <summary>Where a state lies along one axis of the kinetic map. The first axis is process 2.</summary>
public sealed record KineticCoordinate(int Process, int State, double Coordinate);

/// <summary>The variance along one axis of the kinetic map: λ² in a reversible model.</summary>
/// <param name="Share">Of the variance along all axes, listed or not.</param>
/// <param name="Lower">Of the cumulative share.</param>
public sealed record KineticVariance(
    int Process,
    double Variance,
    double Share,
    double CumulativeShare,
    double? Lower,
    double? Upper
);

/// <summary>
/// Coordinates whose Euclidean distances are the kinetic distances (Noé and Clementi 2015): λₖ ψₖ for a reversible
/// chain. Any other has no orthogonal eigenvectors, so its singular values and vectors under the weights π take their
/// place.
/// </summary>
internal sealed class KineticMap
{
    public const double DefaultCutoff = 0.95;

    /// <summary>A total below this is rounding: all rows of the matrix are the same.</summary>
    private const double NoVariance = 1e-24;

    private const int FirstDimension = 16;

    private readonly MarkovChain chain;
    private readonly Spectrum spectrum;

    private KineticMap(MarkovChain chain, int dimension, RunContext run)
    {
        (this.chain, spectrum) = (
            chain,
            new Spectrum(chain.IsReversible ? chain : ForthAndBack(chain, run), dimension + 1, run)
        );
        Scales =
        [
            .. spectrum
                .Values[1..]
                .Select(value => chain.IsReversible ? value.Real : Math.Sqrt(Math.Max(0, value.Real))),
        ];
        double total = TotalVariance(chain),
            sum = 0;
        Shares = [.. Scales.Select(scale => total > NoVariance ? scale * scale / total : 0)];
        CumulativeShares = [.. Shares.Select(share => Math.Min(1, sum += share))];
    }

    private double[] Scales { get; }

    private double[] Shares { get; }

    private double[] CumulativeShares { get; }

    /// <param name="dimension">By default, the fewest axes that hold <paramref name="cutoff"/> of the variance.</param>
    public static IEnumerable<KineticCoordinate> Coordinates(
        MarkovModel model,
        int? dimension,
        double cutoff,
        RunContext run
    )
    {
        var (map, kept) = Of(model, dimension, cutoff, run);

        // Adding zero turns −0 into 0.
        return Enumerable
            .Range(0, kept)
            .SelectMany(axis =>
                model.States.Select(
                    (state, i) =>
                        new KineticCoordinate(
                            axis + 2,
                            state,
                            map.Scales[axis] * map.spectrum.Right[axis + 1][i].Real + 0.0
                        )
                )
            );
    }

    public static IEnumerable<KineticVariance> Variances(
        MarkovModel model,
        int? dimension,
        double cutoff,
        double confidence,
        RunContext run
    )
    {
        var (map, kept) = Of(model, dimension, cutoff, run);
        var intervalOf = model.Intervals(confidence, run, (sample, inner) =>
            new KineticMap(sample, kept, inner).CumulativeShares
        );
        return Enumerable
            .Range(0, kept)
            .Select(axis => new KineticVariance(
                axis + 2,
                map.Scales[axis] * map.Scales[axis],
                map.Shares[axis],
                map.CumulativeShares[axis],
                intervalOf(axis).Lower,
                intervalOf(axis).Upper
            ));
    }

    private static (KineticMap Map, int Kept) Of(MarkovModel model, int? dimension, double cutoff, RunContext run)
    {
        int most = model.StateCount - 1;
        if ((dimension ?? 1) > most)
        {
            run.Warn(
                $"The kinetic map of {Phrase.Count(model.StateCount, "state")} has only "
                    + $"{Phrase.Count(most, "axis", "axes")}."
            );
        }

        for (
            int tried = Math.Min(dimension ?? (cutoff < 1 ? FirstDimension : most), most);
            ;
            tried = Math.Min(4 * tried, most)
        )
        {
            var map = new KineticMap(model.Chain, tried, run);
            int reached =
                dimension is null && cutoff < 1
                    ? Array.FindIndex(map.CumulativeShares, share => share >= cutoff || share == 0) + 1
                    : 0;
            if (reached == 0 && dimension is null && tried < most)
                continue;
            int kept = reached > 0 ? reached : tried;
            run.Note(
                $"{Phrase.Count(kept, "axis", "axes")} hold {Phrase.Percent(map.Shares.Take(kept).Sum())} of "
                    + $"the kinetic variance of {TotalVariance(map.chain):G4}."
            );
            return (map, kept);
        }
    }

    /// <summary>Σ πᵢ (pᵢⱼ − πⱼ)² / πⱼ, the sum over all axes, which needs no spectrum.</summary>
    private static double TotalVariance(MarkovChain chain)
    {
        double[] weights = chain.Stationary;
        double[] stored = chain
            .Matrix.Map((_, j, value) => (value - weights[j]) * (value - weights[j]) / weights[j])
            .RowSums();
        double[] covered = chain.Matrix.Map((_, j, _) => weights[j]).RowSums();
        return weights
            .Select(
                (weight, i) =>
                    weight * (stored[i] + (chain.Matrix.ColumnsOf(i).Length == chain.Size ? 0 : 1 - covered[i]))
            )
            .Sum();
    }

    /// <summary>
    /// One step forward and one back in time. This chain is reversible, and its eigenvalues are the squared singular
    /// values.
    /// </summary>
    private static MarkovChain ForthAndBack(MarkovChain chain, RunContext run)
    {
        var back = chain.Flows().Transpose().NormalizeRows();
        double size = back.Entries().Sum(entry => (double)back.ColumnsOf(entry.Row).Length);
        MemoryBudget.Require(
            60 * Math.Min(size, (double)chain.Size * chain.Size),
            $"The kinetic map of a non-reversible model of {chain.Size:N0} states",
            "Use a reversible model."
        );
        var rows = run.Map("Pairing forward and backward steps", chain.Size, row =>
        {
            var sums = new double[chain.Size];
            for (int k = chain.Matrix.RowStarts[row]; k < chain.Matrix.RowStarts[row + 1]; k++)
            {
                int middle = chain.Matrix.Columns[k];
                for (int m = back.RowStarts[middle]; m < back.RowStarts[middle + 1]; m++)
                    sums[back.Columns[m]] += chain.Matrix.Values[k] * back.Values[m];
            }

            return sums.Select((sum, column) => new MatrixEntry(row, column, sum))
                .Where(entry => entry.Value != 0)
                .ToArray();
        });
        return new MarkovChain(
            SparseMatrix.FromEntries(chain.Size, rows.SelectMany(entries => entries)),
            chain.Stationary,
            isReversible: true
        );
    }
}
