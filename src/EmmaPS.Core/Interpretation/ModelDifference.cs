namespace EmmaPS;

/// <summary>What is compared between two models.</summary>
public enum ComparedQuantity
{
    Population,

    /// <summary>−kT ln(population).</summary>
    FreeEnergy,

    /// <summary>The free energy of To less that of From, whose difference between systems is ΔΔG.</summary>
    RelativeFreeEnergy,

    /// <summary>The inverse of the mean first passage time from From to To.</summary>
    Rate,
}

/// <summary>One quantity in a system and in the reference. It is NaN where a system lacks the states for it.</summary>
/// <param name="From">The state or set; where there are two, the one to start from.</param>
/// <param name="Name">From and To in words, such as "unfolded > folded".</param>
/// <param name="Difference">Value less Reference.</param>
/// <param name="Ratio">Value over Reference, for populations and rates.</param>
public sealed record ModelDifference(
    string System,
    ComparedQuantity Quantity,
    int From,
    int? To,
    string Name,
    double Reference,
    double Value,
    double Difference,
    double? Lower,
    double? Upper,
    double? Ratio,
    double? RatioLower,
    double? RatioUpper,
    string Unit
)
{
    /// <summary>False if either system lacks the states, or has a rate that its data do not determine.</summary>
    public bool IsDetermined { get; init; } = true;
}
