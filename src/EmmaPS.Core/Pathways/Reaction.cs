namespace EmmaPS;

/// <summary>
/// The two ends of a reaction, as ascending positions in a model, and as set numbers where it was asked that way.
/// </summary>
internal sealed record Reaction(int[] Source, int[] Target, StateList? FromSet = null, StateList? ToSet = null)
{
    public static Reaction BetweenStates(MarkovModel model, IEnumerable<int> from, IEnumerable<int> to) =>
        new Reaction(model.PositionsOf(from, "-From"), model.PositionsOf(to, "-To")).Disjoint(model);

    public static Reaction BetweenSets(MetastableSets sets, IReadOnlyList<int> from, IReadOnlyList<int> to) =>
        new Reaction(
            sets.PositionsOf(from, "-FromSet"),
            sets.PositionsOf(to, "-ToSet"),
            new StateList(from),
            new StateList(to)
        ).Disjoint(sets.Model);

    private Reaction Disjoint(MarkovModel model)
    {
        var shared = FromSet is null
            ? model.Index.LabelsAt(Source.Intersect(Target))
            : new StateList(FromSet.Intersect(ToSet!));
        string noun = FromSet is null ? "state" : "set";
        return shared.Count == 0
            ? this
            : throw EmmaException.Argument(
                "EndsOverlap",
                $"The start and the end must not overlap, but both hold {noun} {Phrase.List(shared)}."
            );
    }
}
