namespace EmmaPS;

/// <summary>
/// One state of a density clustering, and where its branch of the merge tree joins a deeper one. Free energies are in
/// kT above the lowest. The merge is null for the deepest state, and for one that no frames connect with a deeper one.
/// </summary>
/// <param name="FreeEnergy">At the state's minimum.</param>
/// <param name="Parent">The deepest state of the branch that it joins.</param>
/// <param name="Neighbor">The state just across the barrier.</param>
/// <param name="MergeLevel">The free energy on top of the barrier.</param>
/// <param name="Barrier">The merge level above the state's minimum.</param>
/// <param name="BranchFrameCount">
/// The fitted frames of its branch below the merge level, which the minimum population is compared with.
/// </param>
public sealed record DensityMerge(
    int State,
    double FreeEnergy,
    int? Parent,
    int? Neighbor,
    double? MergeLevel,
    double? Barrier,
    int BranchFrameCount
);
