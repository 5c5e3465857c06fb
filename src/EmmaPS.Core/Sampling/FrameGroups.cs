namespace EmmaPS;

/// <summary>One frame of a group, with the key that it was chosen by.</summary>
internal readonly record struct ChosenFrame(double Key, int Trajectory, int Frame) : IComparable<ChosenFrame>
{
    public int CompareTo(ChosenFrame other) =>
        (Key, Trajectory, Frame).CompareTo((other.Key, other.Trajectory, other.Frame));
}

/// <summary>
/// Chooses frames from groups of states that do not overlap. Each group's frames come by rising key, and none comes
/// twice.
/// </summary>
internal sealed class FrameGroups
{
    /// <summary>
    /// Each piece has its own random stream, so a fixed size gives the same draw on any number of threads.
    /// </summary>
    private const int FramesPerPiece = 1 << 18;

    private readonly LabelledFrames frames;
    private readonly IReadOnlyList<int[]> groups;
    private readonly int[] groupOf;
    private readonly double[] weights;

    /// <param name="groups">Positions in the index of <paramref name="frames"/>.</param>
    public FrameGroups(LabelledFrames frames, IReadOnlyList<int[]> groups)
    {
        this.frames = frames;
        this.groups = groups;
        groupOf = [.. Enumerable.Repeat(-1, frames.Index.Count)];
        foreach (var (group, states) in groups.Index())
        {
            foreach (int state in states)
                groupOf[state] = group;
        }

        weights = frames.Model is { } model ? frames.FrameWeights(model.Chain) : [.. groupOf.Select(_ => 1.0)];
    }

    /// <summary>
    /// Draws by equilibrium weight, without replacement: the smallest keys −ln(u) / w (Efraimidis and Spirakis 2006).
    /// </summary>
    public ChosenFrame[][] AtRandom(Func<int, int> countOf, int seed, RunContext run)
    {
        var pieces = frames
            .Labels.SelectMany(
                (labels, trajectory) =>
                    new FrameRange(0, labels.FrameCount)
                        .Split(FramesPerPiece)
                        .Select(piece => (Trajectory: trajectory, piece.Range))
            )
            .ToList();
        int[][] positions = frames.Positions;
        var best = new Smallest(countOf);
        run.MapInOrder(
            "Drawing frames",
            pieces.Count,
            index =>
            {
                var (trajectory, range) = pieces[index];
                var random = new RandomStream(seed, index);
                var part = new Smallest(countOf);
                for (int frame = range.Start; frame < range.Start + range.Count; frame++)
                {
                    int group = GroupOf(positions[trajectory][frame]);
                    if (group < 0)
                        continue;
                    double key = -Math.Log(random.NextDouble()) / WeightOf(trajectory, frame);
                    part.Offer(group, new ChosenFrame(key, trajectory, frame));
                }

                return part;
            },
            best.Merge
        );
        return best.Sorted(groups.Count);
    }

    /// <summary>The frames nearest to each group's centre; the key is the distance.</summary>
    public ChosenFrame[][] Nearest(int count, RunContext run)
    {
        int[][] positions = frames.Positions;
        var (data, metric, centers) = Centers(run);
        var best = new Smallest(_ => count);
        data.Reduce(
            "Measuring distances",
            run,
            (block, values) =>
            {
                var part = new Smallest(_ => count);
                foreach (var members in MembersOf(block, positions))
                {
                    int[] offsets = [.. members];
                    float[] rows = MetricFrames.Allocate(offsets.Length, data.Dimension);
                    float[] squares = new float[offsets.Length];
                    foreach (var (i, offset) in offsets.Index())
                        values.Slice(offset * data.Dimension, data.Dimension).CopyTo(rows.AsSpan(i * data.Dimension));
                    MetricFrames
                        .Of(metric, rows, offsets.Length, data.Dimension)
                        .FindNearest(centers[members.Key], [0], 0, new int[offsets.Length], squares);
                    foreach (var (i, offset) in offsets.Index())
                    {
                        part.Offer(
                            members.Key,
                            new ChosenFrame(Math.Sqrt(squares[i]), block.Trajectory, block.Range[offset])
                        );
                    }
                }

                return part;
            },
            best.Merge
        );
        return best.Sorted(groups.Count);
    }

    /// <summary>
    /// The clustering behind a label, and the cluster that stands for it: for a set, its most probable one.
    /// </summary>
    private static (Clustering Clustering, int Cluster)? ClusterBehind(
        IReadOnlyList<DiscreteTrajectory>? labels,
        int label
    )
    {
        var producers = labels?.Select(trajectory => trajectory.Producer).Distinct().ToList();
        switch (producers)
        {
            case [Clustering clustering]:
                return (clustering, label);
            case [MetastableSets sets]:
                int likeliest = sets.Positions[label].MaxBy(state => sets.Model.Chain.Stationary[state]);
                return ClusterBehind(sets.Model.Counts?.DiscreteTrajectories, sets.Model.Index[likeliest]);
            case [MarkovModel model]:
                return ClusterBehind(model.Counts?.DiscreteTrajectories, label);
            default:
                return null;
        }
    }

    /// <summary>−1 for a frame with no state, and for a state in no group.</summary>
    private int GroupOf(int state) => state >= 0 ? groupOf[state] : -1;

    private double WeightOf(int trajectory, int frame) =>
        weights[frames.Positions[trajectory][frame]] * frames.ShareOf(trajectory, frame);

    /// <summary>The offsets in the block of each group's frames.</summary>
    private IEnumerable<IGrouping<int, int>> MembersOf(FrameBlock block, int[][] positions) =>
        Enumerable
            .Range(0, block.Range.Count)
            .GroupBy(offset => GroupOf(positions[block.Trajectory][block.Range[offset]]))
            .Where(members => members.Key >= 0);

    /// <summary>
    /// The centres of the clustering, in its own space and metric; without one, the mean frame of each group.
    /// </summary>
    private (TrajectorySet Data, ClusterMetric Metric, float[][] Centers) Centers(RunContext run)
    {
        var behind = groups
            .Select(states => states.MaxBy(state => weights[state] * frames.FrameCounts[state]))
            .Select(state => frames.FrameCounts[state] == 0 ? null : ClusterBehind(frames.Labels, frames.Index[state]))
            .ToList();
        if (
            behind.FirstOrDefault(cluster => cluster is not null) is { Clustering: var clustering }
            && frames.Labels.All(labels => labels.Source is not null)
        )
        {
            var clustered = ClusterInput.Prepare(
                [.. frames.Labels.Select(labels => labels.Source!)],
                clustering.Metric,
                run
            );
            return (
                clustered,
                clustering.Metric,
                [.. behind.Select(entry => clustering.Centers.GetFrame(entry?.Cluster ?? 0))]
            );
        }

        var data = TrajectorySet.Of(frames.RequireSources());
        if (data.Trajectories[0].Topology is not null)
        {
            run.Warn(
                "With no clustering behind the states, the centre is the mean of the coordinates as they "
                    + "stand, without superposition. Give features in -Trajectory if the molecule moves."
            );
        }

        return (data, ClusterMetric.Euclidean, Means(data, run));
    }

    private float[][] Means(TrajectorySet data, RunContext run)
    {
        int[][] positions = frames.Positions;
        double[][] sums = [.. groups.Select(_ => new double[data.Dimension])];
        data.Keep(run);
        data.Reduce(
            "Averaging frames",
            run,
            (block, values) =>
            {
                List<(int Group, double[] Sum)> part = [];
                foreach (var members in MembersOf(block, positions))
                {
                    var sum = new double[data.Dimension];
                    foreach (int offset in members)
                    {
                        double weight = WeightOf(block.Trajectory, block.Range[offset]);
                        for (int column = 0; column < sum.Length; column++)
                            sum[column] += weight * values[offset * sum.Length + column];
                    }

                    part.Add((members.Key, sum));
                }

                return part;
            },
            part => part.ForEach(entry => VectorMath.AddScaled(sums[entry.Group], 1, entry.Sum))
        );
        double[] totals = [.. groups.Select(states => states.Sum(state => weights[state] * frames.FrameCounts[state]))];
        return [.. sums.Select((sum, group) => Array.ConvertAll(sum, value => (float)(value / totals[group])))];
    }

    /// <summary>For each group, a heap of the smallest keys so far, with the largest of them on top.</summary>
    private sealed class Smallest(Func<int, int> countOf)
    {
        private static readonly Comparer<ChosenFrame> Falling = Comparer<ChosenFrame>.Create((a, b) => b.CompareTo(a));

        private readonly Dictionary<int, PriorityQueue<ChosenFrame, ChosenFrame>> heaps = [];

        public void Offer(int group, ChosenFrame frame)
        {
            if (!heaps.TryGetValue(group, out var heap))
            {
                heap = new(Falling);
                heaps[group] = heap;
            }

            if (heap.Count < countOf(group))
                heap.Enqueue(frame, frame);
            else
                heap.EnqueueDequeue(frame, frame);
        }

        public void Merge(Smallest other)
        {
            foreach (var (group, heap) in other.heaps)
            {
                foreach (var (frame, _) in heap.UnorderedItems)
                    Offer(group, frame);
            }
        }

        public ChosenFrame[][] Sorted(int groupCount) =>
            [
                .. Enumerable
                    .Range(0, groupCount)
                    .Select(group =>
                        heaps.GetValueOrDefault(group)?.UnorderedItems.Select(item => item.Element).Order().ToArray()
                        ?? []
                    ),
            ];
    }
}
