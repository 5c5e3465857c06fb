namespace EmmaPS;

/// <summary>The sets after an accepted step of a refinement. Step 0 is the sets that came in.</summary>
/// <param name="Padding">As a share of the set's shortest axis.</param>
/// <param name="Metastability">The trace of the symmetrized transition matrix between the sets.</param>
/// <param name="Timescale">The slowest implied timescale of that matrix, t₂.</param>
/// <param name="MovedFraction">The share of the frames that are no longer in their initial set.</param>
public sealed record GradStep(
    int Step,
    int Iteration,
    double? Padding,
    double Metastability,
    double Timescale,
    double MovedFraction,
    string TimeUnit
)
{
    public override string ToString() => $"step {Step}: {Metastability:G5}";
}

/// <summary>One cell of the lattice of a refinement, with its middle at X and Y.</summary>
/// <param name="FreeEnergy">In kT above the fullest cell; infinite in an empty cell.</param>
/// <param name="SmoothedFreeEnergy">The surface whose gradient moved the borders.</param>
/// <param name="InitialSet">Before the refinement, with the numbers of the refined sets.</param>
public sealed record GradCell(
    double X,
    double Y,
    long FrameCount,
    double FreeEnergy,
    double SmoothedFreeEnergy,
    int InitialSet,
    int RefinedSet
);
