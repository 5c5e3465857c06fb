using System.Collections;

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
        if (input is MemoryModel memory)
        {
            TestMemory(memory);
            return;
        }

        // A hidden model is tested on what was observed, not on the paths that it inferred itself.
        var hidden = input as HiddenMarkovModel;
        var model = hidden?.ObservedModel ?? ModelOf(input);
        var sets = ModelInputs.SetsIfAny(input);
        var own = hidden?.ObservedSets().ToList() ?? sets?.Positions.Index().ToList();
        var (chosen, names) = ChosenSets(model, own, sets?.Names ?? SetNames.None);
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
            WriteObject(points.Select(point => point.Named(names)), enumerateCollection: true);
    }

    /// <summary>The rows have a table view of their own, with the plain model's prediction.</summary>
    private void TestMemory(MemoryModel memory)
    {
        var model = memory.LongTimeModel;
        var (chosen, names) = ChosenSets(model, [.. MemoryTest.EachState(model)], model.StateNames);
        var data = Inputs.GivenLabels(DiscreteTrajectory);
        var points = Run(run => MemoryTest.Test(memory, chosen!, Step, data, Confidence, run));
        if (Quiet)
        {
            WriteObject(points.All(point => point.WithinError));
            return;
        }

        foreach (var point in points)
        {
            var row = new PSObject(point.Named(names));
            row.TypeNames.Insert(0, $"{typeof(ChapmanKolmogorovPoint).FullName}#Memory");
            WriteObject(row);
        }
    }

    /// <summary>Beside metastable sets, plain numbers and names in -Set pick among them.</summary>
    private (List<(int, int[])>? Sets, SetNames Names) ChosenSets(
        MarkovModel model,
        List<(int Number, int[] States)>? sets,
        SetNames names
    )
    {
        if (Set is null)
            return (sets, names);
        static bool PicksSet(object item) => item is ValueType || (item is string text && !SetNames.IsNumber(text));
        if (sets is null || Inputs.Bare(Set) is IDictionary || !Inputs.Items(Set).All(PicksSet))
        {
            var lists = SetLists.Read(Set, "-Set", WriteWarning);
            return ([.. lists.PositionsIn(model, "-Set").Index()], lists.Names);
        }

        int[] numbers = names.NumbersOf(SetsArgumentAttribute.Read(Set, "-Set"), "-Set");
        return ([.. numbers.Select(number => Find(sets, number))], names);
    }

    private static (int, int[]) Find(List<(int Number, int[] States)> sets, int number) =>
        sets.Find(set => set.Number == number) is { States: not null } found
            ? found
            : throw EmmaException.NotFound(
                "SetNotFound",
                $"There are sets {Phrase.List(sets.Select(set => set.Number))}, so there is no set {number} for -Set."
            );
}
