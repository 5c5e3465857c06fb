namespace EmmaPS.Commands;

[Cmdlet(VerbsCommon.Get, "Expectation")]
[OutputType(typeof(Expectation))]
public sealed class GetExpectationCommand : ObservableCommand
{
    [Parameter]
    public SwitchParameter BySet { get; set; }

    [Parameter]
    [SetsArgument]
    [ValidateNotNullOrEmpty]
    public object[]? Set { get; set; }

    private protected override void Answer(object input) =>
        WriteRows(run =>
        {
            if (BySet || Set is not null)
                return WithinSets(ModelInputs.Sets(input), run);
            var model = EquilibriumOf(input);
            return Expectation.Of(model, Observables(model, Observable, Column, "-Observable", run), Confidence, run);
        });

    private IEnumerable<Expectation> WithinSets(MetastableSets sets, RunContext run)
    {
        int[] wanted = ModelInputs.ChosenSets(sets, Set, "-Set");
        IEnumerable<Expectation> OfFrames(IReadOnlyList<Trajectory> values) =>
            SetMeans.OfFrames(new WeightedFrames(sets, FramesOf(sets.Model, values)), Column, wanted, Confidence, run);
        if (FrameInputs.Trajectories(Observable) is { } trajectories)
            return OfFrames(trajectories);
        var observable = Observables(sets.Model, Observable, Column, "-Observable", run)[0];
        if (observable.FrameValues is not { } lists)
            return SetMeans.OfStates(sets, observable, wanted, Confidence, run);

        Trajectory AsFrames(double[] values) =>
            new("-Observable", new MemoryFrames(Array.ConvertAll(values, value => (float)value), 1), sets.Model.Timing);
        return OfFrames([.. lists.Select(AsFrames)]).Select(row => row with { Column = null });
    }
}
