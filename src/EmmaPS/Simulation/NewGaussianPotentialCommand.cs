namespace EmmaPS.Commands;

[Cmdlet(VerbsCommon.New, "GaussianPotential")]
[OutputType(typeof(GaussianPotential))]
public sealed class NewGaussianPotentialCommand : EmmaCommand
{
    [Parameter(Position = 0)]
    [ValidateNotNull]
    public object? Well { get; set; }

    private protected override void End() => WriteObject(SimulationInputs.Potential(this, Well, "-Well"));
}
