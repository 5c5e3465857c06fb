namespace EmmaPS.Commands;

[Cmdlet(VerbsCommon.New, "DiscreteTrajectory")]
[OutputType(typeof(DiscreteTrajectory))]
public sealed class NewDiscreteTrajectoryCommand : EmmaCommand
{
    private readonly List<int> labels = [];

    [Parameter(Mandatory = true, Position = 0, ValueFromPipeline = true)]
    [AllowNull]
    public object? State { get; set; }

    [Parameter]
    [TimeArgument]
    public TimeValue? TimeStep { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string Name { get; set; } = "states";

    private protected override void Receive() => labels.AddRange(Inputs.Labels(State, "-State"));

    private protected override void End()
    {
        if (labels.Count == 0)
            throw EmmaException.Argument("NoInput", "-State has no labels.");
        WriteObject(new DiscreteTrajectory(Name, [.. labels], Timing.From(TimeStep) ?? Timing.Frames));
    }
}
