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

    private protected override void Answer(object input)
    {
        if (input is MbarModel mbar)
            AnswerByFrames(mbar);
        else
            AnswerByStates(input);
    }

    private void AnswerByFrames(MbarModel mbar)
    {
        if (
            BySet
            || Set is not null
            || DiscreteTrajectory is not null
            || Inputs.Bare(Observable) is System.Collections.IDictionary
        )
        {
            throw EmmaException.Argument(
                "ConflictingParameters",
                "A model from Invoke-Mbar has no states or sets. Give -Observable one number per frame, "
                    + "and leave out -BySet, -Set and -DiscreteTrajectory."
            );
        }

        int ensemble = mbar.Choose(Ensemble);
        var readers = EnsembleInputs.Tables(
            this,
            Observable,
            Column is null ? null : [Column],
            mbar.Labels,
            nameof(Observable)
        );
        WriteRows(run =>
        {
            var tables = run.Map("Reading", readers.Length, index => readers[index](run));
            return MbarQueries.Expectations(mbar, ensemble, tables, Confidence, run);
        });
    }

    private void AnswerByStates(object input) =>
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
