namespace EmmaPS.Commands;

[Cmdlet(VerbsDiagnostic.Test, "ChapmanKolmogorov")]
[OutputType(typeof(ChapmanKolmogorovPoint), typeof(bool))]
public sealed class TestChapmanKolmogorovCommand : IntervalCommand
{
    [Parameter]
    [StepsArgument]
    [ValidateNotNullOrEmpty]
    public int[]? Step { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public object? Set { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public PSObject[]? DiscreteTrajectory { get; set; }

    [Parameter]
    public SwitchParameter Quiet { get; set; }

    private protected override void Answer(object input)
    {
        // A hidden model is tested on what was observed, not on the paths that it inferred itself.
        var hidden = input as HiddenMarkovModel;
        var model = hidden?.ObservedModel ?? ModelOf(input);
        var chosen = ChosenSets(
            model,
            hidden?.ObservedSets().ToList() ?? ModelInputs.SetsIfAny(input)?.Positions.Index().ToList()
        );
        var data = Inputs.GivenLabels(DiscreteTrajectory);
        var points = Run(run =>
            ChapmanKolmogorov.Test(
                model,
                chosen ?? [.. ChapmanKolmogorov.DefaultSets(model, run)],
                Step,
                data,
                Confidence,
                run,
                hidden
            )
        );
        if (Quiet)
            WriteObject(points.All(point => point.WithinError));
        else
            WriteObject(points, enumerateCollection: true);
    }

    /// <summary>Beside metastable sets, plain numbers in -Set pick among them.</summary>
    private List<(int, int[])>? ChosenSets(MarkovModel model, List<(int Number, int[] States)>? sets)
    {
        if (Set is null)
            return sets;
        return sets is not null && Inputs.Items(Set).All(item => item is ValueType)
            ?
            [
                .. Inputs
                    .Labels(Set, "-Set")
                    .Select(number =>
                        sets.Find(set => set.Number == number) is { States: not null } found
                            ? found
                            : throw EmmaException.NotFound(
                                "SetNotFound",
                                $"There are sets {Phrase.List(sets.Select(set => set.Number))}, "
                                    + $"so there is no set {number} for -Set."
                            )
                    ),
            ]
            : [.. ModelInputs.StateGroups(model, Set, "-Set").Index()];
    }
}
