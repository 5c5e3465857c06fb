namespace EmmaPS;

/// <summary>
/// The two ends of a reaction, as ascending positions in a model, and as set numbers where it was asked that way.
/// </summary>
internal sealed record Reaction(int[] Source, int[] Target, StateList? FromSet = null, StateList? ToSet = null)
{
    /// <summary>Of the sets at its ends, or of those that its flux is summed onto.</summary>
    public SetNames Names { get; init; } = SetNames.None;

    public static Reaction BetweenStates(MarkovModel model, IEnumerable<int> from, IEnumerable<int> to) =>
        new Reaction(model.PositionsOf(from, "-From"), model.PositionsOf(to, "-To")).Disjoint(model);

    public static Reaction BetweenSets(MetastableSets sets, IReadOnlyList<int> from, IReadOnlyList<int> to) =>
        new Reaction(
            sets.PositionsOf(from, "-FromSet"),
            sets.PositionsOf(to, "-ToSet"),
            new StateList(from),
            new StateList(to)
        )
        {
            Names = sets.Names,
        }.Disjoint(sets.Model);

    /// <summary>The names of the sets at the start; null if they have none.</summary>
    public string? FromName(MarkovModel model) =>
        FromSet is null ? model.StateNames.Join(model.Index.LabelsAt(Source)) : Names.Join(FromSet);

    public string? ToName(MarkovModel model) =>
        ToSet is null ? model.StateNames.Join(model.Index.LabelsAt(Target)) : Names.Join(ToSet);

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
                $"The start and the end must not overlap, but both hold {noun} "
                    + $"{Names.Join(shared) ?? Phrase.List(shared)}."
            );
    }
}
