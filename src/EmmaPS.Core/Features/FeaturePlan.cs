namespace EmmaPS;

/// <summary>A request worked out for one topology: its atoms, and the columns that are computed from them.</summary>
internal sealed class FeaturePlan
{
    private readonly MoleculeGeometry geometry;

    /// <param name="atoms">What each kind resolved, by its <see cref="FeatureKind.Field"/>.</param>
    public FeaturePlan(FeatureScope scope, IReadOnlyDictionary<string, object> atoms)
    {
        Request = scope.Request;
        Topology = scope.Topology;
        Box = scope.Box;
        Atoms = atoms;
        Groups =
        [
            .. FeatureKinds
                .OnePerField.Where(kind => atoms.ContainsKey(kind.Field))
                .Select(kind => kind.BuildGroup(atoms[kind.Field], scope)),
        ];
        Columns = Join([.. Groups.Select(group => group.Columns)]);
        geometry = scope.Geometry([]);
        Describe(scope);
    }

    public FeatureRequest Request { get; }

    public Topology Topology { get; }

    /// <summary>That of a first frame. It tells which residues are linked.</summary>
    public PeriodicBox Box { get; }

    /// <summary>What each kind resolved, by its <see cref="FeatureKind.Field"/>.</summary>
    public IReadOnlyDictionary<string, object> Atoms { get; }

    public IFeatureGroup[] Groups { get; }

    public ColumnSet Columns { get; }

    /// <summary>The atoms whose distances, angles or aligned positions make the columns.</summary>
    public IEnumerable<int> MeasuredAtoms =>
        geometry.Included.Concat(Atoms.Values.OfType<FittedAtoms>().SelectMany(fitted => fitted.Atoms));

    public Trajectory Apply(Trajectory trajectory, RunContext run)
    {
        var source = geometry.Source(trajectory, run);
        return trajectory.Derive(new FeatureFrames(trajectory, source, this), Columns);
    }

    private static ColumnSet Join(ColumnSet[] parts)
    {
        string From(int column, Func<ColumnSet, int, string> read)
        {
            int part = 0;
            while (column >= parts[part].Count)
            {
                column -= parts[part].Count;
                part++;
            }

            return read(parts[part], column);
        }

        return new ColumnSet(
            parts.Sum(part => part.Count),
            column => From(column, (part, i) => part.NameOf(i)),
            column => From(column, (part, i) => part.UnitOf(i))
        );
    }

    private void Describe(FeatureScope scope)
    {
        foreach (var group in Groups)
        {
            string count = Phrase.Count(group.Columns.Count, "column");
            scope.Run.Note($"{count} from '{Topology}', starting with '{group.Columns.NameOf(0)}'.");
        }

        scope.Run.Note(
            scope.FrameImage.IsPeriodic && !Request.NoPeriodic
                ? "Using the periodic box of each frame."
                : "Using the coordinates as they are, with no periodic box."
        );
    }
}
