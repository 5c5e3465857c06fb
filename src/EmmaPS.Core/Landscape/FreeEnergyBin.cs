namespace EmmaPS;

/// <summary>One bin of a free-energy profile or surface.</summary>
/// <param name="X">The middle of the bin.</param>
/// <param name="Y">Null in a profile, as are the other properties of the second axis.</param>
/// <param name="FreeEnergy">−kT ln(Probability / the largest probability); infinite in an empty bin.</param>
/// <param name="Lower">Of the free energy.</param>
/// <param name="Probability">The bin's share of the weight of all frames, in the range or not.</param>
/// <param name="State">
/// The state with the most weight in the bin, where states are known; likewise <paramref name="Set"/>.
/// </param>
public sealed record FreeEnergyBin(
    double X,
    double? Y,
    double FreeEnergy,
    double? Lower,
    double? Upper,
    string EnergyUnit,
    double Probability,
    long FrameCount,
    int? State,
    int? Set,
    string XName,
    string XUnit,
    double XWidth,
    string? YName,
    string? YUnit,
    double? YWidth
)
{
    /// <summary>Null for a set without a name.</summary>
    public string? SetName { get; init; }
}
