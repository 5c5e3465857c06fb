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

    private protected override void Answer(object input) =>
        WriteRows(run => Inputs.Trajectories(input).Select(trajectory => Convert(trajectory, run)));

    private Trajectory Convert(Trajectory input, RunContext run)
    {
        var result = Inverse ? inversion.Apply(input) : input;
        if (Smooth is null)
            return result;
        int deviation = input.Timing.ToFrames(Smooth, "smoothing time");

        // Two thirds of the weight lie within one standard deviation to either side.
        if (2L * deviation >= input.FrameCount)
        {
            run.Warn(
                $"-Smooth {Smooth} averages over all {Phrase.Count(input.FrameCount, "frame")} of '{input.Name}', "
                    + "which leaves them nearly constant. Give a time well below the length of a run."
            );
        }

        return SmoothedFrames.Of(result, deviation);
    }
}
