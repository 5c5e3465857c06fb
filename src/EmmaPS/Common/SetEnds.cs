namespace EmmaPS.Commands;

/// <summary>
/// What -FromSet and -ToSet choose from: metastable sets, or the states of a model that stand for named sets, as those
/// of a macrostate model do. The states of a memory model always stand for sets.
/// </summary>
internal sealed class SetEnds
{
    private SetEnds(MarkovModel model, MetastableSets? sets)
    {
        Model = model;
        Sets = sets;
    }

    public MarkovModel Model { get; }

    /// <summary>Null where each state of the model is a set.</summary>
    public MetastableSets? Sets { get; }

    public IEnumerable<int> Numbers => Sets is null ? Model.States : Enumerable.Range(0, Sets.SetCount);

    private SetNames Names => Sets?.Names ?? Model.StateNames;

    public static SetEnds Of(object input)
    {
        if (Inputs.Bare(input) is MarkovModel { StateNames.All.Count: > 0 } named)
            return new SetEnds(named, null);
        if (Inputs.Bare(input) is MemoryModel memory)
            return new SetEnds(memory.LongTimeModel, null);
        var sets = Inputs
            .As<ISetsSource>(
                input,
                "metastable sets from Invoke-Pcca or New-MetastableSet, or a model together with -From and -To"
            )
            .MetastableSets;
        return new SetEnds(sets.Model, sets);
    }

    public int[] NumbersOf(object[] given, string parameter) => Names.NumbersOf(given, parameter);

    public Reaction Between(int[] from, int[] to) =>
        Sets is null ? Reaction.BetweenStates(Model, from, to) : Reaction.BetweenSets(Sets, from, to);

    public Reaction BetweenGiven(object[] fromSet, object[] toSet) =>
        Between(NumbersOf(fromSet, "-FromSet"), NumbersOf(toSet, "-ToSet"));
}
