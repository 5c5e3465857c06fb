namespace EmmaPS;

/// <summary>Questions about a trajectory of atom coordinates.</summary>
internal static class AtomFrames
{
    /// <summary>True with a topology, and for the numbered x, y, z columns of an MD file without one.</summary>
    public static bool HoldsCoordinates(this Trajectory trajectory) =>
        trajectory.Topology is not null
        || (!trajectory.Columns.IsNamed && trajectory.Columns.UnitOf(0) == ColumnSet.Nanometres);

    /// <summary>
    /// The coordinates that a trajectory is computed from, or the trajectory itself if there are none.
    /// </summary>
    public static Trajectory CoordinatesBehind(this Trajectory trajectory) =>
        trajectory.Stages().FirstOrDefault(HoldsCoordinates) ?? trajectory;

    /// <summary>Every trajectory, topology and reference file that the frames depend on.</summary>
    public static IEnumerable<string?> SourceFiles(this Trajectory trajectory) =>
        trajectory.Stages().SelectMany(FilesOf);

    /// <summary>The file of the labels, or those behind the frames that they were assigned to.</summary>
    public static IEnumerable<string?> FilesOfLabels(this DiscreteTrajectory labels) =>
        labels.Source?.SourceFiles() ?? [labels.Path];

    /// <summary><paramref name="purpose"/> names what needs the atoms, such as "Get-Feature".</summary>
    public static Topology RequireTopology(this Trajectory trajectory, string purpose) =>
        trajectory.Topology
        ?? throw EmmaException.Argument(
            "TopologyRequired",
            trajectory.Source is null || trajectory.HoldsCoordinates()
                ? $"{purpose} needs to know the atoms, but '{trajectory.Name}' has no topology. "
                    + "Import it with -Topology and a PDB, GRO, .tpr, PSF or prmtop file."
                : $"{purpose} needs atom coordinates, but '{trajectory.Name}' holds features, "
                    + $"such as '{trajectory.Columns.NameOf(0)}'. Use the trajectory from Import-Trajectory."
        );

    public static PeriodicBox FirstBox(this Trajectory trajectory, RunContext run)
    {
        Span<PeriodicBox> box = [default];
        if (trajectory.Frames.HasBox && trajectory.FrameCount > 0)
            trajectory.Read(new FrameRange(0, 1), new float[trajectory.Dimension], box, run);
        return box[0];
    }

    /// <summary>The nine numbers of the three cell vectors.</summary>
    public static float[] ToArray(this PeriodicBox box) =>
        [box.A.X, box.A.Y, box.A.Z, box.B.X, box.B.Y, box.B.Z, box.C.X, box.C.Y, box.C.Z];

    private static IEnumerable<string?> FilesOf(Trajectory stage)
    {
        var imported = stage.Import?.Files.Select(file => file.Path) ?? [];
        string?[] ofAtoms = [stage.Topology?.Path, stage.Import?.TopologyPath, stage.Import?.IndexPath];
        return [.. imported, stage.Path, .. ofAtoms, .. OtherFiles(stage)];
    }

    private static IEnumerable<string?> OtherFiles(Trajectory stage) =>
        stage.ThinnedFrom is var (whole, _) ? OtherFiles(whole) : stage.Frames.OtherFiles;

    public static IEnumerable<Trajectory> Stages(this Trajectory trajectory)
    {
        for (var stage = trajectory; stage is not null; stage = stage.Source)
            yield return stage;
    }
}
