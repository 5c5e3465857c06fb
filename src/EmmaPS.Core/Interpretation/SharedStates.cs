namespace EmmaPS;

/// <summary>Checks that a label means the same in two models, as far as their origin tells.</summary>
internal static class SharedStates
{
    public static void Require(MarkovModel reference, MarkovModel other, string name)
    {
        if (!reference.States.Intersect(other.States).Any())
            throw Refusal(name, "has no state in common with the reference");
        if (!AreAlike(ProducerOf(reference), ProducerOf(other)))
            throw Refusal(name, "has its states from another clustering or lumping than the reference");
    }

    /// <summary>Whether every state that both have is in the set of the same number.</summary>
    public static bool AreLumpedAlike(MetastableSets first, MetastableSets second) =>
        first.Model.States.Intersect(second.Model.States).All(label => SetOf(first, label) == SetOf(second, label));

    private static int SetOf(MetastableSets sets, int label) => sets.SetOf[sets.Model.Index.PositionOf(label)];

    private static IDiscreteSource? ProducerOf(MarkovModel model) =>
        model.Counts?.DiscreteTrajectories.FirstOrDefault()?.Producer;

    /// <summary>Labels from a file or a matrix have no origin, and are taken on trust.</summary>
    private static bool AreAlike(IDiscreteSource? first, IDiscreteSource? second) =>
        (first, second) switch
        {
            _ when first is null || second is null || ReferenceEquals(first, second) => true,
            (MarkovModel model, _) => AreAlike(ProducerOf(model), second),
            (_, MarkovModel model) => AreAlike(first, ProducerOf(model)),
            (Clustering one, Clustering other) => HaveSameCentres(one, other),
            (MetastableSets one, MetastableSets other) => AreLumpedAlike(one, other)
                && AreAlike(one.Model, other.Model),
            _ => false,
        };

    /// <summary>One clustering, read from two analysis files, is two objects.</summary>
    private static bool HaveSameCentres(Clustering first, Clustering second)
    {
        static IEnumerable<float> Centres(Clustering clustering) =>
            clustering.Centers.ToArray().SelectMany(centre => centre);
        return Centres(first).SequenceEqual(Centres(second));
    }

    private static EmmaException Refusal(string name, string fault) =>
        EmmaException.Argument(
            "StatesNotShared",
            $"The system '{name}' {fault}, so their labels do not mean the same. Cluster the frames of all systems "
                + "together, and make each model from its own part of the .DiscreteTrajectories."
        );
}
