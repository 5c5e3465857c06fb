namespace EmmaPS;

/// <summary>The frames of metastable sets, each with the weight πᵢ / Nᵢ that the model gives to its state.</summary>
internal sealed class WeightedFrames(MetastableSets sets, LabelledFrames frames)
{
    private readonly double[] stateWeights = frames.FrameWeights(sets.Model.Chain);

    public MetastableSets Sets => sets;

    public LabelledFrames Frames => frames;

    /// <summary>Negative for a frame outside the model.</summary>
    public int SetAt(int trajectory, int frame)
    {
        int state = frames.Positions[trajectory][frame];
        return state < 0 ? state : sets.SetOf[state];
    }

    public void RequireFramesInEverySet()
    {
        int empty = Array.FindIndex(sets.Positions, states => states.All(state => frames.FrameCounts[state] == 0));
        if (empty >= 0)
        {
            throw EmmaException.Input(
                "MissingState",
                $"No frame is in set '{sets.Names.Label(empty)}'. Check that the labels are the model's."
            );
        }
    }

    /// <summary>The moments of each variable in each group of frames, indexed [group][variable].</summary>
    /// <param name="groupAt">From a trajectory and a frame; it is asked only for frames of the model.</param>
    public PointMoments[][] Moments(
        TrajectorySet data,
        FrameVariable[] variables,
        int groupCount,
        Func<int, int, int> groupAt,
        RunContext run
    )
    {
        MemoryBudget.Require(
            32.0 * groupCount * variables.Length * (1 + run.ThreadCount),
            $"The means of {variables.Length:N0} columns",
            "Use fewer columns."
        );
        Dictionary<int, PointMoments[]> SumBlock(FrameBlock block, ReadOnlySpan<float> values)
        {
            Dictionary<int, PointMoments[]> sums = [];
            for (int row = 0; row < block.Range.Count; row++)
            {
                int frame = block.Range[row];
                if (SetAt(block.Trajectory, frame) < 0)
                    continue;
                int group = groupAt(block.Trajectory, frame);
                if (!sums.ContainsKey(group))
                    sums[group] = new PointMoments[variables.Length];
                var own = sums[group];
                double weight = WeightAt(block.Trajectory, frame);
                var numbers = values.Slice(row * data.Dimension, data.Dimension);
                for (int k = 0; k < variables.Length; k++)
                    own[k] = own[k].With(variables[k].Read(numbers), weight);
            }

            return sums;
        }

        PointMoments[][] totals = [.. Enumerable.Range(0, groupCount).Select(_ => new PointMoments[variables.Length])];
        data.Reduce("Averaging frames", run, SumBlock, sums =>
        {
            foreach (var (group, part) in sums)
            {
                for (int k = 0; k < variables.Length; k++)
                    totals[group][k] = totals[group][k].Plus(part[k]);
            }
        });
        return totals;
    }

    /// <summary>
    /// For each set, frames at even steps of its summed weight, so that they stand for it at equilibrium and no seed is
    /// needed. A heavy frame may come more than once.
    /// </summary>
    public List<(int Trajectory, int Frame)>[] Spread(int countPerSet)
    {
        var totals = new double[sets.SetCount];
        foreach (var (trajectory, frame, set) in Assigned())
            totals[set] += WeightAt(trajectory, frame);

        var passed = new double[sets.SetCount];
        List<(int, int)>[] picks = [.. totals.Select(_ => new List<(int, int)>())];
        foreach (var (trajectory, frame, set) in Assigned())
        {
            passed[set] += WeightAt(trajectory, frame);
            while (picks[set].Count + 0.5 < countPerSet * passed[set] / totals[set])
                picks[set].Add((trajectory, frame));
        }

        return picks;
    }

    /// <summary>The values at picked frames, indexed [set][pick][column].</summary>
    public static float[][][] Read(
        List<(int Trajectory, int Frame)>[] picks,
        IReadOnlyList<Trajectory> trajectories,
        RunContext run
    )
    {
        (int Trajectory, int Frame)[] wanted = [.. picks.SelectMany(set => set).Distinct().Order()];
        float[][] rows = run.Map("Reading frames", wanted.Length, i =>
        {
            var trajectory = trajectories[wanted[i].Trajectory];
            var row = new float[trajectory.Dimension];
            trajectory.Read(new FrameRange(wanted[i].Frame, 1), row, [], run);
            return row;
        });
        var rowAt = wanted.Zip(rows).ToDictionary();
        return [.. picks.Select(set => set.Select(pick => rowAt[pick]).ToArray())];
    }

    public IEnumerable<(int Trajectory, int Frame, int Set)> Assigned()
    {
        foreach (var (trajectory, states) in frames.Positions.Index())
        {
            for (int frame = 0; frame < states.Length; frame++)
            {
                if (states[frame] >= 0)
                    yield return (trajectory, frame, sets.SetOf[states[frame]]);
            }
        }
    }

    private double WeightAt(int trajectory, int frame) =>
        stateWeights[frames.Positions[trajectory][frame]] * frames.ShareOf(trajectory, frame);
}
