namespace EmmaPS;

/// <summary>
/// The landscape of a refinement and its borders before and after. Each array has one entry per cell, with y running
/// fastest.
/// </summary>
/// <param name="SmoothedFreeEnergy">In kT above the fullest cell.</param>
internal sealed record GradLattice(
    SurfaceAxis X,
    SurfaceAxis Y,
    long[] FrameCounts,
    double[] SmoothedFreeEnergy,
    int[] InitialSets,
    int[] Sets
)
{
    /// <summary>
    /// An empty cell is less probable than any that was visited, but needs a finite free energy to be smoothed.
    /// </summary>
    private const double EmptyCellCount = 0.5;

    /// <summary>−ln of each cell's count over the largest count.</summary>
    public static double[] FreeEnergies(long[] frameCounts)
    {
        double most = frameCounts.Max();
        return
        [
            .. frameCounts.Select(count => default(EnergyScale).FreeEnergy(Math.Max(count, EmptyCellCount) / most)),
        ];
    }

    public IEnumerable<GradCell> Rows() =>
        FreeEnergies(FrameCounts)
            .Select(
                (energy, cell) =>
                    new GradCell(
                        X.Middle(cell / Y.Bins.BinCount),
                        Y.Middle(cell % Y.Bins.BinCount),
                        FrameCounts[cell],
                        FrameCounts[cell] > 0 ? energy : double.PositiveInfinity,
                        SmoothedFreeEnergy[cell],
                        InitialSets[cell],
                        Sets[cell]
                    )
            );
}
