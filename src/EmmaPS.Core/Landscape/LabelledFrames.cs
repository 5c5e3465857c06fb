namespace EmmaPS;

/// <summary>State labels, the frames that they belong to, and the model that says how probable each state is.</summary>
/// <param name="Given">Stands in for the frames that the labels were assigned to, frame for frame.</param>
internal sealed record LabelledFrames(
    IReadOnlyList<DiscreteTrajectory> Labels,
    MarkovModel? Model = null,
    IReadOnlyList<Trajectory>? Given = null
)
{
    /// <summary>The model's states, or without a model all that occur.</summary>
    public StateIndex Index => field ??= Model?.Index ?? StateIndex.Visited(Labels);

    /// <summary>Each frame's position in <see cref="Index"/>, by trajectory; negative where it has none.</summary>
    public int[][] Positions => field ??= [.. Labels.Select(trajectory => Index.Encode(trajectory.Labels))];

    /// <summary>The number of frames in each state.</summary>
    public long[] FrameCounts => field ??= CountFrames();

    /// <summary>One per discrete trajectory; null where it has no link to frames.</summary>
    public IReadOnlyList<Trajectory?> Sources =>
        field ??= Given is null ? [.. Labels.Select(trajectory => trajectory.Source)] : Matched(Given);

    /// <summary>
    /// The weight of each frame within its state, by trajectory, with a mean of 1; null where all frames weigh the
    /// same.
    /// </summary>
    public double[][]? Shares { get; private init; }

    /// <summary>What messages call <see cref="Given"/>.</summary>
    public string GivenAs { get; init; } = "-Trajectory";

    /// <param name="labels">By default, <see cref="LabelsOf"/> the model.</param>
    public static LabelledFrames Of(
        MarkovModel model,
        IReadOnlyList<DiscreteTrajectory>? labels = null,
        IReadOnlyList<Trajectory>? given = null
    ) =>
        (labels ?? LabelsOf(model)) is { Count: > 0 } found
            ? new LabelledFrames(found, model, given) { Shares = labels is null ? model.Reweighted?.Shares() : null }
            : throw EmmaException.Argument(
                "NoTrajectories",
                "The model was made from a matrix, so it has no frames. Give their states with -DiscreteTrajectory."
            );

    /// <summary>
    /// The trajectories that the model was counted from; for one ensemble among several, the whole runs of them all.
    /// </summary>
    public static IReadOnlyList<DiscreteTrajectory> LabelsOf(MarkovModel model) =>
        model.Reweighted?.Labels ?? model.Counts?.DiscreteTrajectories ?? [];

    public double ShareOf(int trajectory, int frame) => Shares?[trajectory][frame] ?? 1;

    public Trajectory[] RequireSources() =>
        [
            .. Sources.Select(
                (source, i) =>
                    source
                    ?? throw EmmaException.Argument(
                        "NoTrajectories",
                        $"'{Labels[i].Name}' holds only states, with no link to coordinates or features. "
                            + $"Give those with {GivenAs}, frame for frame."
                    )
            ),
        ];

    /// <summary>The equilibrium weight of one frame of each state, πᵢ / Nᵢ; 0 for a state with no frames.</summary>
    public double[] FrameWeights(MarkovChain chain) =>
        [.. FrameCounts.Select((count, state) => count == 0 ? 0 : chain.Stationary[state] / count)];

    private long[] CountFrames()
    {
        var counts = new long[Index.Count];
        foreach (int[] positions in Positions)
        {
            foreach (int state in positions)
            {
                if (state >= 0)
                    counts[state]++;
            }
        }

        return counts;
    }

    private IReadOnlyList<Trajectory?> Matched(IReadOnlyList<Trajectory> given)
    {
        if (given.Count != Labels.Count)
        {
            throw EmmaException.Argument(
                "LengthMismatch",
                $"{GivenAs} has {Phrase.Count(given.Count, "trajectory", "trajectories")}, "
                    + $"but the states come from {Labels.Count:N0}. Give one for each, in the same order."
            );
        }

        foreach (var (frames, labels) in given.Zip(Labels))
        {
            if (frames.FrameCount != labels.FrameCount)
            {
                throw EmmaException.Argument(
                    "LengthMismatch",
                    $"'{frames.Name}' in {GivenAs} has {Phrase.Count(frames.FrameCount, "frame")}, "
                        + $"but '{labels.Name}' has states for {labels.FrameCount:N0}. "
                        + "Import both with the same -Skip and -Stride."
                );
            }

            // Runs of equal length in another order would pair every state with the wrong frame.
            if (frames.Path is { } path && path != labels.Path && Labels.Any(other => other.Path == path))
            {
                throw EmmaException.Argument(
                    "OrderMismatch",
                    $"{GivenAs} has '{frames.Name}' where the states are those of '{labels.Name}'. "
                        + "Give the trajectories in the order of the states."
                );
            }

            FramePairing.RequireSameClock(labels, frames, GivenAs);
        }

        return given;
    }
}
