namespace EmmaPS;

/// <summary>
/// Cuts the frames of ensembles into blocks of time that are nearly independent, and draws random weights for the
/// blocks: a Bayesian bootstrap (Rubin 1981). Each ensemble is a group of blocks of its own, unless the runs exchange
/// replicas. Then there is one group, whose blocks span all runs.
/// </summary>
internal sealed class EnsembleBlocks
{
    /// <summary>Fewer blocks give no usable variance.</summary>
    private const int FewestBlocks = 5;

    /// <summary>
    /// Long blocks also allow for slow motions that the energies and restrained coordinates do not show.
    /// </summary>
    private const int MostBlocks = 20;

    /// <summary>Blocks of this many correlation times hold seven eighths of the variance.</summary>
    private const int TimesPerBlock = 4;

    /// <summary>
    /// A series is averaged down to this many points, which is fine enough beside the length of a block.
    /// </summary>
    private const int MostPoints = 1000;

    /// <summary>Below this shape, single blocks take all the weight.</summary>
    private const double SmallestShape = 0.1;

    private readonly MbarFrames frames;
    private readonly bool areCoupled;

    /// <param name="correlationShares">For each group, its statistical inefficiency as a share of its length.</param>
    public EnsembleBlocks(IReadOnlyList<ThermodynamicEnsemble> ensembles, MbarFrames frames, double[] correlationShares)
    {
        this.frames = frames;
        areCoupled = AreCoupled(ensembles, frames);
        CorrelationShares = correlationShares;
        BlockCounts =
        [
            .. correlationShares.Select(share =>
                (int)Math.Clamp(1 / (TimesPerBlock * share), FewestBlocks, MostBlocks)
            ),
        ];
        BlockOf = Cut(ensembles);
    }

    public double[] CorrelationShares { get; }

    public int BlockCount => BlockCounts.Sum();

    private int[] BlockCounts { get; }

    /// <summary>By run and frame; −1 for frames that are not used.</summary>
    private int[][] BlockOf { get; }

    public static int GroupCount(IReadOnlyList<ThermodynamicEnsemble> ensembles, MbarFrames frames) =>
        AreCoupled(ensembles, frames) ? 1 : frames.Sampled.Length;

    public static EnsembleBlocks Of(
        IReadOnlyList<ThermodynamicEnsemble> ensembles,
        MbarFrames frames,
        EnsembleMixture mixture,
        RunContext run
    )
    {
        bool areCoupled = AreCoupled(ensembles, frames);
        double[] shares = run.Map("Measuring correlation times", frames.Sampled.Length, position =>
            CorrelationShare(ensembles[frames.Sampled[position]], mixture, areCoupled, run)
        );
        var brief = frames.Sampled.Where((_, position) => shares[position] * FewestBlocks * 2 > 1).ToList();
        if (brief.Count > 0)
        {
            run.Warn(
                "These ensembles were sampled for fewer than ten correlation times, so the error bars may be too "
                    + $"narrow: {Phrase.List(brief)}. Leave out any equilibration, or simulate for longer."
            );
        }

        return new EnsembleBlocks(ensembles, frames, areCoupled ? [shares.Max()] : shares);
    }

    /// <summary>
    /// A weight for each block, with a mean of 1 in every group. Among B blocks, Dirichlet weights of shape α give a
    /// mean the variance s² / (B α + 1), and the right one is c s² / (B − 1). The factor c makes up for the correlation
    /// between neighbouring blocks and, drawn as in Student's distribution, for the uncertainty of s² itself.
    /// </summary>
    public double[] Draw(RandomStream random)
    {
        List<double> weights = [];
        foreach (var (count, share) in BlockCounts.Zip(CorrelationShares))
        {
            double degrees = count - 1;
            double heldVariance = Math.Max(0.5, 1 - share * count / 2);
            double chiSquared = 2 * random.NextGamma(degrees / 2);
            double shape = Math.Max(SmallestShape, (heldVariance * chiSquared - 1) / count);
            double[] draws = [.. Enumerable.Range(0, count).Select(_ => random.NextGamma(shape))];
            double mean = draws.Average();
            weights.AddRange(draws.Select(draw => draw / mean));
        }

        return [.. weights];
    }

    /// <summary>How often each frame counts, by run.</summary>
    public double[][] Multiplicities(double[] blockWeights) =>
        Array.ConvertAll(BlockOf, blocks => Array.ConvertAll(blocks, block => block < 0 ? 0 : blockWeights[block]));

    /// <summary>One run per temperature is taken for replica exchange even if no exchanges were declared.</summary>
    private static bool AreCoupled(IReadOnlyList<ThermodynamicEnsemble> ensembles, MbarFrames frames)
    {
        bool hasBreaks = ensembles.Sum(ensemble => ensemble.SegmentCount) > frames.Runs.Length;
        bool isTempering = ensembles[0].Bias is TemperatureBias && frames.Runs.Length == frames.Sampled.Length;
        return hasBreaks || isTempering;
    }

    /// <summary>The largest over the frames' own numbers, and their shares of the mixture where those matter.</summary>
    private static double CorrelationShare(
        ThermodynamicEnsemble ensemble,
        EnsembleMixture mixture,
        bool byTime,
        RunContext run
    )
    {
        const double LeastMeanShare = 0.01;
        int columnCount = ensemble.Runs[0].Data.Columns.Count;
        int pointCount = (int)Math.Min(MostPoints, ensemble.FrameCount);
        var points = new DenseMatrix(pointCount, columnCount + mixture.Biases.Length);
        var sizes = new int[pointCount];
        var values = new double[points.ColumnCount];
        var stretches = byTime ? [.. ensemble.Stretches.OrderBy(stretch => stretch.Frames.Start)] : ensemble.Stretches;
        long position = 0;
        foreach (var (source, range) in stretches)
        {
            for (int i = 0; i < range.Count; i++)
            {
                run.ThrowIfCancelled();
                var row = source.Data.Values.Row(range[i]);
                row.CopyTo(values);
                mixture.LogDensity(row, values.AsSpan(columnCount));
                int point = (int)(position * pointCount / ensemble.FrameCount);
                VectorMath.AddScaled(points.Row(point), 1, values);
                sizes[point]++;
                position++;
            }
        }

        double[] Series(int column) => [.. points.Column(column).Zip(sizes, (sum, size) => sum / size)];
        var series = Enumerable.Range(0, points.ColumnCount).Select(Series);
        return series.Where((one, column) => column < columnCount || one.Average() > LeastMeanShare).Max(Inefficiency)
            / pointCount;
    }

    /// <summary>1 + 2 Σ ρ(t), up to the first autocorrelation that is not positive.</summary>
    private static double Inefficiency(double[] series)
    {
        const double Rounding = 1e-12;
        double mean = series.Average();
        double[] centred = [.. series.Select(value => value - mean)];
        double squares = VectorMath.Dot(centred, centred);
        double inefficiency = 1;
        if (squares <= series.Length * Math.Pow(Rounding * mean, 2))
            return inefficiency;
        for (int lag = 1; lag < series.Length; lag++)
        {
            double correlation = VectorMath.Dot(centred.AsSpan(lag), centred.AsSpan(..^lag)) / squares;
            if (correlation <= 0)
                break;
            inefficiency += 2 * correlation;
        }

        return inefficiency;
    }

    private int[][] Cut(IReadOnlyList<ThermodynamicEnsemble> ensembles)
    {
        var firstBlocks = new int[ensembles.Count];
        var blockCounts = new int[ensembles.Count];
        for (int group = 0; group < BlockCounts.Length; group++)
        {
            firstBlocks[frames.Sampled[group]] = BlockCounts[..group].Sum();
            blockCounts[frames.Sampled[group]] = BlockCounts[group];
        }

        // Without exchanges, the runs of an ensemble are laid end to end.
        var seen = new long[ensembles.Count];
        int[][] blocks = Array.ConvertAll(frames.EnsembleOf, origins => new int[origins.Length]);
        foreach (var (origins, own) in frames.EnsembleOf.Zip(blocks))
        {
            foreach (var (frame, k) in origins.Index())
            {
                if (k < 0)
                {
                    own[frame] = -1;
                }
                else if (areCoupled)
                {
                    own[frame] = (int)((long)frame * BlockCounts[0] / origins.Length);
                }
                else
                {
                    own[frame] = firstBlocks[k] + (int)(seen[k] * blockCounts[k] / ensembles[k].FrameCount);
                    seen[k]++;
                }
            }
        }

        return blocks;
    }
}
