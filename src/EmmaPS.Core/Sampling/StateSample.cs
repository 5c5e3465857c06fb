namespace EmmaPS;

/// <summary>Which frames of a state or set are taken.</summary>
public enum SampleMethod
{
    /// <summary>Drawn by their weight at equilibrium.</summary>
    Random,

    /// <summary>Those nearest to its centre.</summary>
    Nearest,
}

/// <summary>One frame that stands for a state or a set.</summary>
public sealed record StateSample : FrameAddress
{
    internal StateSample(LabelledFrames frames, ChosenFrame chosen)
        : base(frames, chosen) => State = frames.Labels[chosen.Trajectory].Labels[chosen.Frame];

    /// <summary>The frame's own state.</summary>
    public int State { get; }

    public int? Set { get; internal init; }

    /// <summary>Null for a set without a name.</summary>
    public string? SetName { get; internal init; }

    /// <summary>The Index of the pathway that the frame was drawn for.</summary>
    public int? Pathway { get; internal init; }

    /// <summary>To the centre, for the nearest frames.</summary>
    public double? Distance { get; internal init; }

    /// <summary>For random frames.</summary>
    public int? Seed { get; internal init; }

    internal StateSample Named(SetNames names) => this with { SetName = names[Set] };
}

/// <param name="Count">Frames per state or set.</param>
internal sealed record StateSampler(SampleMethod Method, int Count, int Seed)
{
    /// <param name="labels">In the order wanted; by default all states.</param>
    /// <param name="sets">Those of the model, if the rows are to name them.</param>
    public IEnumerable<StateSample> OfStates(
        LabelledFrames frames,
        IReadOnlyList<int>? labels,
        MetastableSets? sets,
        RunContext run
    )
    {
        int PositionOf(int label) =>
            frames.Model?.PositionOf(label, "-State") ?? MarkovEstimation.ChosenStates(frames.Index, [label])[0];
        var wanted = (labels ?? frames.Index.Labels).Distinct();
        var rows = Draw(frames, "state", [.. wanted.Select(label => (label, new[] { PositionOf(label) }))], run);
        return rows.Select(entry => entry.Row with { Set = sets?.SetOf[frames.Index.PositionOf(entry.Number)] });
    }

    /// <param name="sets">Positions in the model, each with its number.</param>
    public IEnumerable<StateSample> OfSets(
        LabelledFrames frames,
        List<(int Number, int[] States)> sets,
        RunContext run
    ) => Draw(frames, "set", sets, run).Select(entry => entry.Row with { Set = entry.Number });

    /// <summary>From the start of the pathway to its end.</summary>
    public IEnumerable<StateSample> OfPathway(LabelledFrames frames, ReactivePathway pathway, RunContext run)
    {
        var rows = pathway.Origin.IsCoarseGrained
            ? OfSets(frames, [.. pathway.States.Select(set => (set, pathway.Origin.Nodes[set]))], run)
            : OfStates(frames, pathway.States, null, run);
        return rows.Select(row => row.Named(pathway.Origin.NodeNames) with { Pathway = pathway.Index });
    }

    private IEnumerable<(int Number, StateSample Row)> Draw(
        LabelledFrames frames,
        string noun,
        List<(int Number, int[] States)> groups,
        RunContext run
    )
    {
        if (frames.Labels.Count == 0 || frames.FrameCounts.Sum() == 0)
        {
            throw EmmaException.Input(
                "NoInput",
                "No frame with a state came in. Check the earlier stages and filters of the pipeline, "
                    + "and that the labels are the model's."
            );
        }

        var chooser = new FrameGroups(frames, [.. groups.Select(group => group.States)]);
        bool random = Method == SampleMethod.Random;
        var chosen = random ? chooser.AtRandom(_ => Count, Seed, run) : chooser.Nearest(Count, run);
        var few = groups
            .Zip(chosen)
            .Where(entry => entry.Second.Length < Count)
            .Select(entry => $"{entry.First.Number} ({entry.Second.Length})")
            .ToList();
        if (few.Count > 0)
        {
            run.Warn(
                $"{Phrase.Count(few.Count, noun)} had fewer than {Phrase.Count(Count, "frame")}, "
                    + $"and gave all there are: {Phrase.List(few)}."
            );
        }

        int frameCount = chosen.Sum(group => group.Length);
        string how = random ? $"drawn with seed {Seed}" : "nearest to the centres";
        run.Note($"{Phrase.Count(frameCount, "frame")} of {Phrase.Count(groups.Count, noun)}, {how}.");
        return groups
            .Zip(chosen)
            .SelectMany(entry =>
                entry.Second.Select(frame =>
                    (
                        entry.First.Number,
                        new StateSample(frames, frame)
                        {
                            Distance = random ? null : frame.Key,
                            Seed = random ? Seed : null,
                        }
                    )
                )
            );
    }
}
