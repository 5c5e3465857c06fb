namespace EmmaPS;

/// <summary>
/// Density-based clustering after Sittel and Stock (2016): states are the basins of the free energy, cut at its
/// barriers.
/// </summary>
internal sealed record DensityClustering
{
    /// <summary>Of the sphere in which neighbours are counted; chosen from the data if null.</summary>
    public double? Radius { get; init; }

    /// <summary>Frames this close are connected; the radius if null.</summary>
    public double? LumpingDistance { get; init; }

    /// <summary>
    /// The fewest frames of the fit that a state has below its barrier; chosen from the data if null.
    /// </summary>
    public int? MinimumPopulation { get; init; }

    /// <summary>In kT. If null, a barrier must stand out from the noise of the counts.</summary>
    public double? MinimumBarrier { get; init; }

    public int? Seed { get; init; }

    public int Stride { get; init; } = 1;

    public Clustering Fit(IReadOnlyList<Trajectory> trajectories, RunContext run)
    {
        ClusterInput.RequirePositive(Radius, nameof(Radius));
        ClusterInput.RequirePositive(LumpingDistance, nameof(LumpingDistance));
        var data = ClusterInput.Of(trajectories, ClusterMetric.Euclidean, run);
        if (data.HasAngles)
        {
            run.Warn(
                "Some columns are angles, and distances do not wrap around, "
                    + "so a basin that spans ±π becomes two states. Use Get-Feature -CosSin."
            );
        }

        // Beside the frames: the tree's boxes, and a dozen numbers per frame.
        var sample = FrameSample.Take(data.Frames, Stride, Seed, 5L * data.Dimension + 64, run);
        var tree = new KdTree(sample.Rows, sample.Count, sample.Dimension, run);
        MetricFrames.Total([tree.SpanSquare(0, 0)]);
        double radius = Radius ?? DensityScales.Radius(tree, run);
        double lumping = LumpingDistance ?? radius;
        int minimumPopulation = MinimumPopulation ?? DensityScales.MinimumPopulation(sample.Count);
        run.Note(
            $"Radius {radius:G6}, lumping distance {lumping:G6}, minimum population {minimumPopulation:N0} of "
                + $"{Phrase.Count(sample.Count, "frame")}."
        );

        float radiusSquare = (float)(radius * radius);
        var basins = new DensityBasins(
            tree,
            NeighborCount.Of(tree, radiusSquare, Simd.Widest, run),
            (float)(lumping * lumping),
            run
        );
        var screening = new DensityScreening(basins, minimumPopulation, BarrierTest(tree, radiusSquare, run));
        run.Note(
            $"The largest population is {basins.Populations.Max():N0}. "
                + $"Of {Phrase.Count(basins.Peaks.Count, "local minimum", "local minima")}, "
                + $"{screening.ShallowCount:N0} had the minimum population but too low a barrier."
        );
        int[] states = [.. Enumerable.Range(0, sample.Count).Select(screening.StateOf)];
        if (states.All(state => state < 0))
        {
            throw EmmaException.Argument(
                "NoCluster",
                $"No {minimumPopulation:N0} of the {Phrase.Count(sample.Count, "frame")} are connected at a "
                    + $"distance of {lumping:G6}. Use a larger -Radius or a smaller -MinimumPopulation, "
                    + "or leave both out."
            );
        }

        AttachStrays(tree, basins.Order, states, run);

        int[] ordered =
        [
            .. states
                .CountBy(state => state)
                .OrderByDescending(entry => entry.Value)
                .ThenBy(entry => entry.Key)
                .Select(entry => entry.Key),
        ];
        if (ordered.Length == 1)
        {
            run.Warn(
                $"At a radius of {radius:G4} all frames form one state. "
                    + "If you expect more, use fewer columns, or lower -Radius, "
                    + "-MinimumPopulation or -MinimumBarrier."
            );
        }

        var labels = ordered.Index().ToDictionary(entry => entry.Item, entry => entry.Index);
        var partition = new DensityPartition(
            tree,
            Array.ConvertAll(states, state => labels[state]),
            tree.Frames.Rows([.. ordered.Select(state => basins.Peaks[state])]),
            [.. ordered.Select(state => screening.Describe(state, labels))]
        );
        Dictionary<string, double> parameters = new()
        {
            [nameof(Radius)] = radius,
            [nameof(LumpingDistance)] = lumping,
            [nameof(MinimumPopulation)] = minimumPopulation,
        };
        if (MinimumBarrier is { } barrier)
            parameters[nameof(MinimumBarrier)] = barrier;
        return new Clustering(
            trajectories,
            partition,
            sample.Describe(ClusteringMethod.Density, parameters, drawsRandomNumbers: false),
            ClusterAssignment.Of(data.Frames, partition, run)
        );
    }

    /// <summary>
    /// By rising free energy, gives each frame of a small isolated region the state of the nearest frame that has one
    /// by then. A sparse tail thus follows its own frames back to its basin.
    /// </summary>
    private static void AttachStrays(KdTree tree, int[] order, int[] states, RunContext run)
    {
        int[] strays = [.. order.Where(frame => states[frame] < 0)];
        int[] ranks = new int[states.Length];
        foreach (var (index, frame) in strays.Index())
            ranks[frame] = index + 1;
        var search = new NeighborSearch(tree, ranks);
        int[] nearest = run.Map("Attaching isolated frames", strays.Length, index =>
            search.Nearest(tree.Frames.Rows([strays[index]]), index + 1)
        );
        foreach (var (frame, neighbor) in strays.Zip(nearest))
            states[frame] = states[neighbor];
        string report =
            $"{strays.Length:N0} of {Phrase.Count(states.Length, "frame")} are isolated, "
            + "and take the state of their nearest frames.";
        if (strays.Length > states.Length / 4)
            run.Warn($"{report} Use a larger -Radius, a smaller -MinimumPopulation or fewer columns.");
        else
            run.Note(report);
    }

    private Func<int, int, bool> BarrierTest(KdTree tree, float radiusSquare, RunContext run)
    {
        if (MinimumBarrier is { } least)
            return (peak, contact) => Math.Log((double)peak / contact) >= least;

        // A difference of two counts has the variance stay × (peak + contact). Among √N independent places, chance
        // gives up to about √(ln N) standard deviations.
        int stay = DensityScales.Stay(tree, radiusSquare, run);
        double deviations = Math.Sqrt(Math.Log(tree.Frames.Count));
        run.Note(
            $"A barrier must exceed {deviations:0.0} standard deviations of the counts, "
                + $"which come in runs of {Phrase.Count(stay, "frame")}."
        );
        return (peak, contact) => peak - contact > deviations * Math.Sqrt(stay * ((double)peak + contact));
    }
}
