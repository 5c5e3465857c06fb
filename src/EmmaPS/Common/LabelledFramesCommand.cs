namespace EmmaPS.Commands;

/// <summary>
/// A cmdlet that finds states and their frames through the links of its input, or takes them as parameters.
/// </summary>
public abstract class LabelledFramesCommand : ModelCommand
{
    [Parameter]
    [ValidateRange(1, long.MaxValue)]
    [WholeNumberArgument]
    public override long? MemoryLimit { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public PSObject[]? Trajectory { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public PSObject[]? DiscreteTrajectory { get; set; }

    private protected IReadOnlyList<DiscreteTrajectory>? GivenLabels => Inputs.GivenLabels(DiscreteTrajectory);

    private protected IReadOnlyList<Trajectory>? GivenFrames => Inputs.GivenFrames(Trajectory);

    private protected LabelledFrames FramesOf(MarkovModel model) => LabelledFrames.Of(model, GivenLabels, GivenFrames);

    /// <summary>For discrete trajectories that came in themselves.</summary>
    private protected LabelledFrames FramesOf(IReadOnlyList<DiscreteTrajectory> labels)
    {
        Refuse("discrete trajectories", nameof(DiscreteTrajectory));
        return new LabelledFrames(labels, null, GivenFrames);
    }

    private protected void Refuse(string input, params string[] parameters)
    {
        if (parameters.FirstOrDefault(IsBound) is { } parameter)
        {
            throw EmmaException.Argument(
                "ConflictingParameters",
                $"-{parameter} does not apply when {input} come in. Leave it out, or pipe the model."
            );
        }
    }
}
