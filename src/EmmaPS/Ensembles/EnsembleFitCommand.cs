namespace EmmaPS.Commands;

/// <summary>A cmdlet that solves for the free energies of ensembles, with these defaults.</summary>
public abstract class EnsembleFitCommand(int maximumIteration, double tolerance) : GatherCommand<ThermodynamicEnsemble>
{
    [Parameter]
    [ValidateRange(0, int.MaxValue)]
    [WholeNumberArgument]
    public int SampleCount { get; set; }

    [Parameter]
    [WholeNumberArgument]
    public int? Seed { get; set; }

    [Parameter]
    [ValidateRange(1, int.MaxValue)]
    [WholeNumberArgument]
    public int MaximumIteration { get; set; } = maximumIteration;

    [Parameter]
    [ValidateRange(0.0, 1.0)]
    [NumberArgument]
    public double Tolerance { get; set; } = tolerance;

    private protected sealed override IEnumerable<ThermodynamicEnsemble> Unpack(object input) =>
        [EnsembleInputs.Ensemble(input)];
}
