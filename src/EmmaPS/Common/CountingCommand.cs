namespace EmmaPS.Commands;

/// <summary>A cmdlet that takes discrete trajectories with a lag, or count matrices, which add up.</summary>
public abstract class CountingCommand : ParallelCommand
{
    private protected const string Piped = "Pipeline";

    private readonly List<object> gathered = [];

    [Parameter(Mandatory = true, ValueFromPipeline = true, Position = 0, ParameterSetName = Piped)]
    [AllowNull]
    public PSObject[] InputObject { get; set; } = [];

    [Parameter]
    [TimeArgument]
    public TimeValue? Lag { get; set; }

    [Parameter(ParameterSetName = Piped)]
    public CountMode? CountMode { get; set; }

    [Parameter]
    [ValidateRange(0.0, double.MaxValue)]
    [NumberArgument]
    public double Prior { get; set; }

    private protected IReadOnlyList<object> Gathered => gathered;

    /// <summary>Null if count matrices came in.</summary>
    private protected TransitionCounter? Counter
    {
        get
        {
            if (gathered.Count > 0 && gathered.All(input => input is CountMatrix))
                return null;
            field ??= new TransitionCounter([.. gathered.SelectMany(Inputs.DiscreteTrajectories)]);
            return field;
        }
    }

    private protected sealed override void Receive() =>
        gathered.AddRange(InputObject.Select(input => input.BaseObject));

    private protected int LagIn(Timing timing) => Lag is null ? 1 : timing.ToFrames(Lag);

    private protected CountMatrix Counts(RunContext run)
    {
        if (Counter is { } counter)
            return counter.Count(LagIn(counter.Timing), CountMode ?? EmmaPS.CountMode.Sliding, Prior, run);
        return Lag is null && CountMode is null && Prior == 0
            ? CountMatrix.Sum([.. gathered.Cast<CountMatrix>()])
            : throw EmmaException.Argument(
                "ConflictingParameters",
                "A count matrix already has its -Lag, -CountMode and -Prior. "
                    + "Leave them out, or pipe the discrete trajectories."
            );
    }
}
