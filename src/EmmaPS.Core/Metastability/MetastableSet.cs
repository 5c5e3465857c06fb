using System.Globalization;

namespace EmmaPS;

/// <summary>One crisp set.</summary>
/// <param name="Population">The stationary weight of its states.</param>
/// <param name="Lower">Of the population.</param>
/// <param name="Lifetime">The mean length of a stay: the population over the flow out of the set.</param>
public sealed record MetastableSet(
    int Index,
    StateList States,
    int StateCount,
    double Population,
    double? Lower,
    double? Upper,
    double Lifetime,
    double? LifetimeLower,
    double? LifetimeUpper,
    string TimeUnit
) : IStateGroup
{
    /// <summary>The name that it was given, or else its number as text.</summary>
    public string Name { get; init; } = Index.ToString(CultureInfo.InvariantCulture);

    /// <summary>
    /// What tells it from the other sets, in a few words; null if its frames do not say or cannot be read.
    /// </summary>
    public string? Description { get; init; }

    /// <summary>Its share of the frames that are in any set; null for a model without trajectories.</summary>
    public double? FrameShare { get; init; }

    /// <summary>False if the data do not determine the lifetime, which is then NaN with no interval.</summary>
    public bool IsDetermined { get; init; } = true;

    public override string ToString() => $"set {Name} of {Phrase.Count(StateCount, "state")}";
}

/// <summary>How much a state belongs to a set.</summary>
/// <param name="IsAssigned">Whether this is the state's crisp set.</param>
public sealed record SetMembership(int State, int Set, double Membership, bool IsAssigned)
{
    /// <summary>Null for a set without a name.</summary>
    public string? SetName { get; init; }
}
