namespace EmmaPS.Commands;

[Cmdlet(VerbsLifecycle.Invoke, "Mbar")]
[OutputType(typeof(MbarModel))]
public sealed class InvokeMbarCommand() : EnsembleFitCommand(new Mbar().MaximumIteration, new Mbar().Tolerance)
{
    private protected override void Complete(IReadOnlyList<ThermodynamicEnsemble> inputs)
    {
        var mbar = new Mbar
        {
            SampleCount = SampleCount,
            Seed = Seed,
            MaximumIteration = MaximumIteration,
            Tolerance = Tolerance,
        };
        WriteObject(Run(run => mbar.Estimate(inputs, run)));
    }
}
