using System.Collections;

namespace EmmaPS.Commands;

[Cmdlet(VerbsDiagnostic.Test, "ChapmanKolmogorov")]
[OutputType(typeof(ChapmanKolmogorovPoint), typeof(bool))]
public sealed class TestChapmanKolmogorovCommand : IntervalCommand
{
    [Parameter]
    [ValidateRange(0, int.MaxValue)]
    public int[]? Step { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public object? Set { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public PSObject[]? DiscreteTrajectory { get; set; }

    [Parameter]
    public SwitchParameter Quiet { get; set; }

    private protected override void Process(object input)
    {
        var model = ModelOf(input);
        var chosen = ChosenSets(model, (input as ISetsSource)?.MetastableSets);
        var data = DiscreteTrajectory?.SelectMany(item => Inputs.DiscreteTrajectories(item.BaseObject)).ToList();
        var points = Run(run => ChapmanKolmogorov.Test(model, chosen ?? [.. ChapmanKolmogorov.DefaultSets(model, run)], Step, data, Confidence, run));
        if (Quiet) WriteObject(points.All(point => point.WithinError));
        else WriteObject(points, enumerateCollection: true);
    }

    /// <summary>Beside metastable sets, plain numbers in -Set pick among them.</summary>
    private List<(int, int[])>? ChosenSets(MarkovModel model, MetastableSets? sets)
    {
        if (Set is null) return sets?.Positions.Index().ToList();
        bool flat = Inputs.Bare(Set) is ValueType || (Inputs.Bare(Set) is IEnumerable list && list.Cast<object>().All(item => Inputs.Bare(item) is ValueType));
        return sets is not null && flat
            ? [.. Inputs.Labels(Set, "-Set").Select(set => (set, sets.PositionsOf([set], "-Set")))]
            : [.. ModelInputs.StateGroups(model, Set, "-Set").Index()];
    }
}
