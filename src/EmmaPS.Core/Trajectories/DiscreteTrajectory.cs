namespace EmmaPS;

/// <summary>One state label per frame. A negative label means that the frame is unassigned.</summary>
public sealed class DiscreteTrajectory
{
    internal const int Unassigned = -1;

    internal DiscreteTrajectory(string name, int[] labels, Timing timing)
    {
        Name = name;
        Labels = labels;
        Timing = timing;
    }

    public string Name { get; }

    public int FrameCount => Labels.Length;

    public double TimeStep => Timing.Step;

    public string TimeUnit => Timing.Unit;

    /// <summary>The file that the labels or their frames come from; null for data from memory.</summary>
    public string? Path { get; internal init; }

    /// <summary>The trajectory whose frames were assigned, if there is one.</summary>
    public Trajectory? Source { get; private init; }

    /// <summary>The seed of the simulation that made the labels; null for any other trajectory.</summary>
    public int? Seed { get; internal init; }

    internal int[] Labels { get; }

    internal Timing Timing { get; }

    /// <summary>The model that assigned the labels.</summary>
    internal IDiscreteSource? Producer { get; private init; }

    /// <summary>How the labels were read from a file; null if they were not.</summary>
    internal ImportRecord? Import { get; init; }

    /// <summary>
    /// The temperature and bias that the frames were simulated under; null unless they come from an ensemble.
    /// </summary>
    internal string? Condition { get; private init; }

    public int[] ToArray() => [.. Labels];

    public override string ToString() => Name;

    /// <summary>The labels that <paramref name="producer"/> gave to the frames of <paramref name="source"/>.</summary>
    internal static DiscreteTrajectory Assigned(Trajectory source, int[] labels, IDiscreteSource? producer) =>
        new(source.Name, labels, source.Timing)
        {
            Path = source.Path,
            Source = source,
            Producer = producer,
        };

    /// <summary>The same frames with other labels.</summary>
    internal DiscreteTrajectory Relabel(int[] labels, IDiscreteSource? producer) =>
        new(Name, labels, Timing)
        {
            Path = Path,
            Source = Source,
            Producer = producer,
            Condition = Condition,
        };

    internal DiscreteTrajectory Under(string condition) =>
        new(Name, Labels, Timing)
        {
            Path = Path,
            Source = Source,
            Seed = Seed,
            Producer = Producer,
            Import = Import,
            Condition = condition,
        };

    internal DiscreteTrajectory Thin(FrameRange range)
    {
        var labels = new int[range.Count];
        for (int i = 0; i < labels.Length; i++)
            labels[i] = Labels[range[i]];
        return new(Name, labels, Timing.Strided(range.Stride))
        {
            Path = Path,
            Source = Source?.Thin(range),
            Producer = Producer,
            Import = Import?.Thin(range),
            Condition = Condition,
        };
    }

    /// <summary>
    /// Each temperature or bias has its own transition matrix, and pooled counts estimate none of them.
    /// </summary>
    internal static void RequireOneCondition(IEnumerable<DiscreteTrajectory> trajectories)
    {
        var conditions = trajectories.Select(trajectory => trajectory.Condition).OfType<string>().Distinct().ToList();
        if (conditions.Count < 2)
            return;
        throw EmmaException.Input(
            "EnsembleMismatch",
            $"The input has {conditions.Count:N0} ensembles that differ in temperature or bias, "
                + $"such as '{conditions[0]}' and '{conditions[1]}'. "
                + "Their pooled transitions would describe none of them. "
                + "Combine them with Invoke-Tram, or pipe one ensemble, such as $ensembles[0]."
        );
    }

    /// <summary>The one timing of trajectories that are analysed together.</summary>
    internal static Timing SharedTiming(IReadOnlyList<DiscreteTrajectory> trajectories) =>
        trajectories.Count > 0
            ? Timing.Shared([.. trajectories.Select(trajectory => (trajectory.Name, trajectory.Timing))])
            : throw EmmaException.Input(
                "NoInput",
                "No discrete trajectories came in. Check the earlier stages and filters of the pipeline."
            );
}
