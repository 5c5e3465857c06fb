using System.Numerics;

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

    /// <summary>The search for enough axes starts with this many, and takes four times as many each time.</summary>
    private const int FirstDimension = 16;

    private readonly MarkovChain chain;
    private readonly Spectrum spectrum;

    private KineticMap(MarkovChain chain, int dimension, RunContext run)
    {
        this.chain = chain;
        var reversible = chain.IsReversible ? chain : ForthAndBack(chain, run);
        spectrum = new Spectrum(reversible, dimension + 1, run);
        Scales =
        [
            .. spectrum
                .Values[1..]
                .Select(value => chain.IsReversible ? value.Real : Math.Sqrt(Math.Max(0, value.Real))),
        ];
        double total = TotalVariance(chain);
        Shares = [.. Scales.Select(scale => total > NoVariance ? scale * scale / total : 0)];
        CumulativeShares = new double[Shares.Length];
        double sum = 0;
        for (int axis = 0; axis < Shares.Length; axis++)
        {
            sum += Shares[axis];
            CumulativeShares[axis] = Math.Min(1, sum);
        }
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
        IEnumerable<KineticCoordinate> Along(Complex[] right, int axis) =>
            model.States.Select(
                (state, i) => new KineticCoordinate(axis + 2, state, map.Scales[axis] * right[i].Real + 0.0)
            );
        return map.spectrum.RightInTurn().Skip(1).Take(kept).SelectMany(Along);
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

        KineticMap map;
        int kept;
        if (dimension is null && cutoff < 1)
        {
            (map, kept) = Reaching(cutoff, model.Chain, run);
        }
        else
        {
            kept = Math.Min(dimension ?? most, most);
            map = new KineticMap(model.Chain, kept, run);
        }

        string share = Phrase.Percent(map.Shares.Take(kept).Sum());
        string axes = Phrase.Count(kept, "axis", "axes");
        run.Note($"{axes} hold {share} of the kinetic variance of {TotalVariance(map.chain):G4}.");
        return (map, kept);
    }

    /// <summary>A map with enough axes to hold a share of the variance, and the fewest of them that do.</summary>
    private static (KineticMap Map, int Kept) Reaching(double cutoff, MarkovChain chain, RunContext run)
    {
        int most = chain.Size - 1;
        int tried = Math.Min(FirstDimension, most);
        while (true)
        {
            var map = new KineticMap(chain, tried, run);
            int lastNeeded = Array.FindIndex(map.CumulativeShares, share => share >= cutoff || share == 0);
            if (lastNeeded >= 0)
                return (map, lastNeeded + 1);
            if (tried == most)
                return (map, tried);
            tried = LeadingModes.SolvesForAll(chain.Size, 4 * tried, isReversible: true) ? most : 4 * tried;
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
        double total = 0;
        for (int i = 0; i < chain.Size; i++)
        {
            // Each pᵢⱼ of zero adds πⱼ.
            bool isFullRow = chain.Matrix.ColumnsOf(i).Length == chain.Size;
            double unstored = isFullRow ? 0 : 1 - covered[i];
            total += weights[i] * (stored[i] + unstored);
        }

        return total;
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
