namespace EmmaPS.Commands;

[Cmdlet(VerbsData.ConvertTo, "Feature")]
[OutputType(typeof(Trajectory))]
public sealed class ConvertToFeatureCommand : EachCommand
{
    private readonly FeatureInversion inversion = new();

    [Parameter]
    public SwitchParameter Inverse { get; set; }

    [Parameter]
    [TimeArgument]
    public TimeValue? Smooth { get; set; }

    private protected override void Begin()
    {
        if (!Inverse && Smooth is null)
            throw EmmaException.Argument("MissingParameter", "Name a conversion: -Inverse, -Smooth or both.");
    }

    private protected override void Answer(object input) => WriteRows(_ => Inputs.Trajectories(input).Select(Convert));

    private Trajectory Convert(Trajectory input)
    {
        var result = Inverse ? inversion.Apply(input) : input;
        return Smooth is null ? result : SmoothedFrames.Of(result, input.Timing.ToFrames(Smooth, "smoothing time"));
    }
}
