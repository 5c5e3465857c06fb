namespace EmmaPS.Commands;

/// <summary>A cmdlet that gathers its whole input before it computes.</summary>
public abstract class GatherCommand<T> : ParallelCommand
{
    private readonly List<T> gathered = [];

    /// <summary>
    /// Untyped, because PowerShell would report an object of the wrong type and then go on without it.
    /// </summary>
    [Parameter(Mandatory = true, ValueFromPipeline = true, Position = 0)]
    [AllowNull]
    public PSObject[] InputObject { get; set; } = [];

    private protected abstract IEnumerable<T> Unpack(object input);

    private protected abstract void Complete(IReadOnlyList<T> inputs);

    private protected sealed override void Receive() =>
        gathered.AddRange(InputObject.SelectMany(input => Unpack(input.BaseObject)));

    private protected sealed override void End() => Complete(gathered);
}

/// <summary>Gathers trajectories, and the trajectories of projections.</summary>
public abstract class TrajectoryCommand : GatherCommand<Trajectory>
{
    [Parameter]
    [ValidateRange(1, long.MaxValue)]
    [WholeNumberArgument]
    public override long? MemoryLimit { get; set; }

    private protected sealed override IEnumerable<Trajectory> Unpack(object input) => Inputs.Trajectories(input);
}

/// <summary>Gathers discrete trajectories, and those of clusterings and metastable sets.</summary>
public abstract class DiscreteCommand : GatherCommand<DiscreteTrajectory>
{
    private protected override IEnumerable<DiscreteTrajectory> Unpack(object input) =>
        Inputs.DiscreteTrajectories(input);
}
