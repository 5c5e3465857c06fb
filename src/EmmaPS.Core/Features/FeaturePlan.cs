namespace EmmaPS;

/// <summary>
/// A request worked out for one topology. The box, that of a first frame, tells which residues are linked.
/// </summary>
internal sealed class FeaturePlan
{
    public FeaturePlan(FeatureRequest request, Topology topology, PeriodicBox box, FeatureAtoms atoms, RunContext run)
    {
        (Request, Topology, Box, Atoms) = (request, topology, box, atoms);
        var frameImage = MinimumImage.Of(box);
        Groups = [.. Build(frameImage, run)];
        Columns = Join([.. Groups.Select(group => group.Columns)]);
        foreach (var group in Groups)
        {
            run.Note(
                $"{Phrase.Count(group.Columns.Count, "column")} from '{topology}', "
                    + $"starting with '{group.Columns.NameOf(0)}'."
            );
        }

        run.Note(
            frameImage.IsPeriodic && !request.NoPeriodic
                ? "Using the periodic box of each frame."
                : "Using the coordinates as they are, with no periodic box."
        );
    }

    public FeatureRequest Request { get; }

    public Topology Topology { get; }

    public PeriodicBox Box { get; }

    public FeatureAtoms Atoms { get; }

    public IFeatureGroup[] Groups { get; }

    public ColumnSet Columns { get; }

    public Trajectory Apply(Trajectory trajectory) => trajectory.Derive(new FeatureFrames(trajectory, this), Columns);

    private static ColumnSet Join(ColumnSet[] parts)
    {
        string From(int column, Func<ColumnSet, int, string> read)
        {
            int part = 0;
            while (column >= parts[part].Count)
                column -= parts[part++].Count;
            return read(parts[part], column);
        }

        return new ColumnSet(
            parts.Sum(part => part.Count),
            column => From(column, (part, i) => part.NameOf(i)),
            column => From(column, (part, i) => part.UnitOf(i))
        );
    }

    private IEnumerable<IFeatureGroup> Build(MinimumImage frameImage, RunContext run)
    {
        var labels = new AtomLabels(Topology);
        IFeatureGroup AsContacts(IFeatureGroup distances) =>
            Request.ContactCutoff is { } cutoff ? new ContactFeatures(distances, (float)cutoff) : distances;
        PositionFeatures Positions(FittedAtoms fitted) =>
            new(fitted.Atoms, new Alignment(Topology, fitted.Fit, fitted.Atoms, frameImage, run), labels);

        if (Atoms.Angles.Length > 0)
            yield return new AngleFeatures(Atoms.Angles, Request.CosSin);
        if (Atoms.Distance is { } atoms)
            yield return AsContacts(new DistanceFeatures(atoms.First, atoms.Second, atoms.Pairs, labels, Simd.Widest));
        if (Atoms.ResidueDistance is var (first, second, pairs))
        {
            yield return AsContacts(
                new ResidueDistanceFeatures(
                    AtomPairs.ByResidue(Topology, first),
                    AtomPairs.ByResidue(Topology, second),
                    pairs,
                    labels
                )
            );
        }

        if (Atoms.Position is { } placed)
            yield return Positions(placed);
        if (Atoms.Rmsd is { Reference: { } reference } compared)
            yield return new RmsdFeature(Positions(compared), reference);
    }
}
