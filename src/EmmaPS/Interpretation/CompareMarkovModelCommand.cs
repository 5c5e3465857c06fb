namespace EmmaPS.Commands;

[Cmdlet(VerbsData.Compare, "MarkovModel")]
[OutputType(typeof(ModelDifference))]
public sealed class CompareMarkovModelCommand : GatherCommand<object>
{
    [Parameter]
    [ValidateNotNullOrEmpty]
    public string[]? Name { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public object? Set { get; set; }

    [Parameter]
    [ValidatePositive]
    [NumberArgument]
    public double? Temperature { get; set; }

    [Parameter]
    [ValidateConfidence]
    [NumberArgument]
    public double Confidence { get; set; } = Interval.DefaultConfidence;

    private protected override IEnumerable<object> Unpack(object input) => [input];

    private protected override void Complete(IReadOnlyList<object> inputs)
    {
        MarkovModel[] models = [.. inputs.Select(input => ModelInputs.Model(input))];
        if (models.Length < 2)
        {
            throw EmmaException.Argument(
                "NoInput",
                $"A comparison needs two or more models, but {models.Length} came in. Pipe the reference first."
            );
        }

        string[] names = Name ?? [.. models.Select((_, system) => $"System {system}")];
        if (names.Length != models.Length)
        {
            throw EmmaException.Argument(
                "LengthMismatch",
                $"-Name has {Phrase.Count(names.Length, "name")} for {models.Length} models. "
                    + "Give one for each, with that of the reference first."
            );
        }

        var lists = SetsToCompare(inputs);
        var states = models.SelectMany(model => model.States).Distinct().Order();
        List<(int, IReadOnlyList<int>)> groups = lists is null
            ? [.. states.Select(label => (label, (IReadOnlyList<int>)[label]))]
            : [.. lists.States.Index()];
        var comparison = new ModelComparison(
            groups,
            lists?.Names ?? models[0].StateNames,
            new EnergyScale(Temperature),
            Confidence
        );
        WriteRows(run => comparison.Rows([.. names.Zip(models)], run));
    }

    /// <summary>Null to compare state by state.</summary>
    private SetLists? SetsToCompare(IReadOnlyList<object> inputs)
    {
        if (Set is not null)
        {
            var given = this.FileNamedBy(Inputs.Bare(Set)!) is { } path
                ? new SetLists(Run(run => MatrixFile.ReadSets(path, run)), SetNames.None)
                : SetLists.Read(Set, "-Set", WriteWarning);
            GivenSets.RequireDisjoint(given.States, given.Names);
            return given;
        }

        var all = inputs.Select(ModelInputs.SetsIfAny).OfType<MetastableSets>().ToList();
        if (all.Count == 0)
            return null;
        var alike = all.FindAll(sets => SharedStates.AreLumpedAlike(all[0], sets));
        if (alike.Count < all.Count)
            WriteWarning("The inputs lump their states differently. All are compared in the sets of the first.");

        // One system may visit states of a set that another does not.
        int[] StatesOf(int set) =>
            [
                .. alike
                    .Where(sets => set < sets.SetCount)
                    .SelectMany(sets => sets.Model.Index.LabelsAt(sets.Positions[set]))
                    .Distinct(),
            ];
        return new SetLists([.. Enumerable.Range(0, all[0].SetCount).Select(StatesOf)], all[0].Names);
    }
}
