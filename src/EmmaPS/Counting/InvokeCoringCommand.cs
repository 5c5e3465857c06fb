using System.Collections;

namespace EmmaPS.Commands;

[Cmdlet(VerbsLifecycle.Invoke, "Coring")]
[OutputType(typeof(DiscreteTrajectory))]
public sealed class InvokeCoringCommand : DiscreteCommand
{
    [Parameter]
    [TimeArgument]
    public TimeValue? ResidenceTime { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public object? StateResidenceTime { get; set; }

    [Parameter]
    public SwitchParameter Iterative { get; set; }

    private protected override void Begin()
    {
        if (ResidenceTime is null && StateResidenceTime is null)
        {
            throw EmmaException.Argument(
                "MissingParameter",
                "Give the shortest stay that counts with -ResidenceTime, -StateResidenceTime or both."
            );
        }
    }

    private protected override void Complete(IReadOnlyList<DiscreteTrajectory> inputs)
    {
        var byState = StateResidenceTime is null
            ? []
            : ModelInputs.ByLabel(
                Inputs.As<IDictionary>(StateResidenceTime, "a hashtable of times by state in -StateResidenceTime"),
                "-StateResidenceTime",
                TimeArgumentAttribute.Read
            );
        WriteRows(run => new Coring(ResidenceTime, byState, Iterative).Apply(inputs, run));
    }
}
