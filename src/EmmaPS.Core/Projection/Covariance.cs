using System.Collections.ObjectModel;

namespace EmmaPS;

/// <summary>The means and second moments of frames and of time-lagged pairs. Those of different data add up.</summary>
public sealed class Covariance
{
    internal Covariance(
        ColumnSet columns,
        Timing timing,
        int lag,
        Moments frames,
        Moments starts,
        Moments ends,
        Moments pairs,
        bool isSymmetrized
    )
    {
        Columns = columns;
        Timing = timing;
        Lag = lag;
        Frames = frames;
        Starts = starts;
        Ends = ends;
        Pairs = pairs;
        IsSymmetrized = isSymmetrized;
    }

    public int Dimension => Columns.Count;

    public long FrameCount => Frames.Count;

    public long PairCount => Pairs.Count;

    /// <summary>In frames; 0 if no pairs were summed.</summary>
    public int Lag { get; }

    public double LagTime => Timing.TimeOf(Lag);

    public double TimeStep => Timing.Step;

    public string TimeUnit => Timing.Unit;

    public ReadOnlyCollection<string> ColumnNames => Columns.Names;

    /// <summary>
    /// Whether only the symmetric part of the lagged matrix is known, as in the moments that TICA sums for itself.
    /// </summary>
    public bool IsSymmetrized { get; }

    public FrameWeighting Weighting { get; internal init; }

    /// <summary>
    /// (Σ w)² / Σ w² over all frames: as many as would give a mean as precise if they weighed the same.
    /// </summary>
    public double EffectiveFrameCount => Frames.EffectiveCount;

    /// <summary>The weights in the moments are the true ones divided by the exponential of this.</summary>
    internal double LogScale { get; init; }

    internal ColumnSet Columns { get; }

    internal Timing Timing { get; }

    /// <summary>Of all frames.</summary>
    internal Moments Frames { get; }

    /// <summary>Of x(t), over all pairs.</summary>
    internal Moments Starts { get; }

    /// <summary>Of x(t + lag), over all pairs.</summary>
    internal Moments Ends { get; }

    /// <summary>Of x(t) with x(t + lag).</summary>
    internal Moments Pairs { get; }

    public override string ToString() =>
        $"{Phrase.Count(Dimension, "column")} over {Phrase.Count(FrameCount, "frame")}";

    /// <summary>The mean of each column over all frames.</summary>
    public double[] GetMean() => [.. Frames.Mean];

    /// <summary>The variance of each column over all frames, with divisor n − 1.</summary>
    public double[] GetVariance() =>
        [.. Frames.Products.Diagonal().Select(sum => sum / Frames.Divisor(lostDegrees: 1))];

    /// <summary>The covariance matrix of all frames, with divisor n − 1.</summary>
    public double[][] GetMatrix() => Frames.Average(lostDegrees: 1).ToRows();

    /// <summary>
    /// Entry (i, j) is the covariance of column i at t with column j at t + lag, with the number of pairs as divisor.
    /// </summary>
    public double[][] GetLaggedMatrix()
    {
        RequirePairs(whole: false);
        var run = new RunContext();
        var lagged = IsSymmetrized ? SymmetricPairAverage(new SpareMatrices(run), run) : Pairs.Average();
        return lagged.ToRows();
    }

    /// <summary>The moments of all the data behind several parts.</summary>
    /// <param name="merged">For messages: how many further parts are already summed in the first.</param>
    internal static Covariance Merge(IReadOnlyList<Covariance> parts, int merged = 0)
    {
        var first = parts[0];
        if (parts.Count == 1)
            return first;
        string NameOf(int index)
        {
            int number = index == 0 ? 1 : index + 1 + merged;
            return $"covariance {number}";
        }

        // The first part that names its columns gives the names of the sum.
        int namedIndex = Enumerable.Range(0, parts.Count).FirstOrDefault(index => parts[index].Columns.IsNamed);
        var named = parts[namedIndex];
        foreach (var (index, part) in parts.Index())
        {
            named.Columns.RequireCorresponding(NameOf(namedIndex), part.Columns, NameOf(index));
            if (part.Weighting != first.Weighting || part.Weighting == FrameWeighting.Koopman)
            {
                throw EmmaException.Input(
                    "WeightMismatch",
                    "Covariances add up only if all have given weights, or none has any. "
                        + $"The weighting of {NameOf(index)} is {part.Weighting}; compute them in one way."
                );
            }

            if (part.Lag != first.Lag)
            {
                throw EmmaException.Input(
                    "LagMismatch",
                    $"The lag of covariance 1 is {Phrase.Count(first.Lag, "frame")}, "
                        + $"but that of {NameOf(index)} is {part.Lag:N0}. Compute them with one -Lag."
                );
            }
        }

        var timing = Timing.Shared([.. parts.Select((part, index) => (NameOf(index), part.Timing))]);
        double logScale = parts.Max(part => part.LogScale);
        Moments Sum(Func<Covariance, Moments> select) =>
            Moments.Sum([.. parts.Select(part => select(part).Reweighted(Math.Exp(part.LogScale - logScale)))]);
        return new Covariance(
            named.Columns,
            timing,
            first.Lag,
            Sum(part => part.Frames),
            Sum(part => part.Starts),
            Sum(part => part.Ends),
            Sum(part => part.Pairs),
            parts.Any(part => part.IsSymmetrized)
        )
        {
            Weighting = first.Weighting,
            LogScale = logScale,
        };
    }

    /// <summary>
    /// The moments of the columns divided by their standard deviations, so that covariances become correlations.
    /// </summary>
    internal Covariance Standardized()
    {
        double[] factors = [.. GetVariance().Select(variance => variance > 0 ? 1 / Math.Sqrt(variance) : 1)];
        return new Covariance(
            Columns,
            Timing,
            Lag,
            Frames.Scaled(factors),
            Starts.Scaled(factors),
            Ends.Scaled(factors),
            Pairs.Scaled(factors),
            IsSymmetrized
        )
        {
            Weighting = Weighting,
            LogScale = LogScale,
        };
    }

    /// <summary>
    /// The moments of the linear combinations of the columns that the rows of <paramref name="weights"/> define.
    /// </summary>
    internal Covariance Combined(DenseMatrix weights, RunContext run)
    {
        double[] Apply(double[] mean) => [.. weights.ToRows().Select(row => VectorMath.Dot(row, mean))];
        Moments Map(Moments moments) =>
            new(
                moments.Count,
                Apply(moments.Mean),
                Apply(moments.RightMean),
                Whitening.Transform(weights, moments.Products, weights, run)
            )
            {
                Weight = moments.Weight,
                SquaredWeight = moments.SquaredWeight,
            };
        return new Covariance(
            ColumnSet.Numbered(weights.RowCount),
            Timing,
            Lag,
            Map(Frames),
            Map(Starts),
            Map(Ends),
            Map(Pairs),
            IsSymmetrized
        )
        {
            Weighting = Weighting,
            LogScale = LogScale,
        };
    }

    /// <summary>The moments of the frames of all pairs, each pair taken forwards and backwards.</summary>
    internal Moments BothEnds(RunContext? run = null) => Moments.Sum([Starts, Ends], run);

    /// <summary>
    /// The lagged covariance of the pairs taken forwards and backwards, about the mean of <see cref="BothEnds"/>.
    /// </summary>
    internal DenseMatrix SymmetrizedLagged(RunContext? run = null, SpareMatrices? spares = null)
    {
        run ??= new RunContext(1);
        var lagged = SymmetricPairAverage(spares ?? new SpareMatrices(run), run);
        double[] drift = [.. Starts.Mean.Zip(Ends.Mean, (start, end) => (end - start) / 2)];
        lagged.ForEachRow(run, i => VectorMath.AddScaled(lagged.Row(i), -drift[i], drift));
        return lagged;
    }

    /// <summary>
    /// Refuses moments without pairs or, if the <paramref name="whole"/> lagged matrix is needed, with only its
    /// symmetric part.
    /// </summary>
    internal void RequirePairs(bool whole)
    {
        if (PairCount == 0)
        {
            throw EmmaException.Input(
                "NoPairs",
                "These covariances hold no time-lagged pairs. Compute them with Get-Covariance -Lag."
            );
        }

        if (whole && IsSymmetrized)
        {
            throw EmmaException.Input(
                "SymmetrizedCovariance",
                "These covariances come from TICA, which sums only the symmetric part of the lagged matrix. "
                    + "Compute them with Get-Covariance -Lag."
            );
        }
    }

    /// <summary>(C + Cᵀ) / 2 for the average C of the pairs' products.</summary>
    private DenseMatrix SymmetricPairAverage(SpareMatrices spares, RunContext run)
    {
        var products = Pairs.Products;
        var average = spares.Take(Dimension, Dimension);
        products.TransposeInto(average, run);
        double divisor = 2 * Pairs.Divisor(lostDegrees: 0);
        average.ForEachRow(run, i =>
        {
            VectorMath.AddScaled(average.Row(i), 1, products.Row(i));
            VectorMath.Divide(average.Row(i), divisor, average.Row(i));
        });
        return average;
    }
}
