using System.Collections.Concurrent;

namespace EmmaPS;

/// <summary>Makes trajectories from files, a topology and a selection.</summary>
internal sealed class TrajectoryImport(ImportRecord options, Topology? topology, RunContext run)
{
    // Files with one topology share one selection, so that 10,000 of them cost no more than one.
    private readonly ConcurrentDictionary<Topology, Lazy<(int[] Atoms, Topology Subset)>> selections = new();

    private readonly ConcurrentDictionary<Topology, Lazy<Topology>> withGroups = new();
    private readonly AtomIndex? groups = options.IndexPath is { } path ? IndexFile.Read(path, run) : null;

    /// <summary>
    /// One trajectory per file or array, or one in all if the files are the parts of a continued run.
    /// </summary>
    /// <param name="topology">Stands in for the file in <see cref="ImportRecord.TopologyPath"/>.</param>
    public static Trajectory[] Open(
        IReadOnlyList<string> paths,
        ImportRecord options,
        RunContext run,
        Topology? topology = null,
        bool concatenate = false
    )
    {
        if (topology is not null)
            options = options with { TopologyPath = topology.Path, TopologyAtoms = topology.FileIndices };
        topology ??= ReadTopology(options, run);
        if (topology is not null)
            options = options with { FileAtomCount = topology.AtomCount, BoxAngles = AnglesOf(topology) };
        var import = new TrajectoryImport(options, topology, run);
        return import.Open(paths.Count, index => InputFile.At(paths[index]), concatenate);
    }

    /// <summary>
    /// The trajectory that <paramref name="record"/> was taken from. Frames added to its files since are left out.
    /// </summary>
    public static Trajectory Reopen(ImportRecord record, RunContext run)
    {
        var import = new TrajectoryImport(record, ReadTopology(record, run), run);
        return import.Open(record.Files.Count, index => InputFile.At(record.Files[index]), concatenate: true)[0];
    }

    /// <summary>Null unless the topology has the box of a simulation.</summary>
    private static double[]? AnglesOf(Topology topology)
    {
        if (!topology.Box.IsPeriodic || (topology.Origin?.Full ?? topology).HasCrystalCell)
            return null;
        var (alpha, beta, gamma) = topology.Box.Angles;
        return [alpha, beta, gamma];
    }

    private static Topology? ReadTopology(ImportRecord record, RunContext run)
    {
        if (record.TopologyPath is null)
            return null;
        var whole = TopologyFile.Read(record.TopologyPath, run);
        if (record.TopologyAtoms is not { } atoms)
            return whole;
        return atoms.All(atom => atom >= 0 && atom < whole.AtomCount)
            ? TopologySubset.Of(whole, [.. atoms])
            : throw EmmaException.Input(
                "FileChanged",
                $"'{whole.Path}' has fewer atoms than when it was imported. Import it again."
            );
    }

    /// <param name="fileAt">Opens each of the files, by its number.</param>
    public Trajectory[] Open(int count, Func<int, InputFile> fileAt, bool concatenate)
    {
        var files = run.Map("Indexing files", count, index =>
        {
            var file = fileAt(index);
            return FormatDetection.Open(file, options, run).Select(content => Pick(file.Stamp, content)).ToList();
        });
        var parts = files.SelectMany(arrays => arrays).ToList();
        if (options.TimeStep is null)
            StepDoubts.Warn(parts.Select(part => (part.Path, part.Content.Times)), run);
        if (concatenate && parts.Count > 1)
        {
            var joined = ContinuedRun.Join([.. parts.Select(part => (part.Path, part.Content))], run);
            FileStamp[] stamps = [.. files.Select(arrays => arrays[0].Record.Files[0])];
            var record = parts[0].Record with
            {
                Files = stamps,
                FileEnds = (joined.Frames as JoinedFrames)?.Ends,
                ArrayNames = options.ArrayNames,
            };
            parts = [new Part(record, joined)];
        }

        var steps = run.Map("Checking times", parts.Count, index =>
            parts[index].Content.Times?.Step(options.Skip, parts[index].Path, run)
        );

        // A file of one frame has no step of its own, and takes that of the files it comes with.
        var common = steps.FirstOrDefault(step => step is not null);
        var trajectories = new Trajectory[parts.Count];
        foreach (var (index, part) in parts.Index())
        {
            bool isOneTimedFrame = part.Content is { Frames.FrameCount: 1, Times: not null };
            var borrowed = isOneTimedFrame ? common : null;
            trajectories[index] = Finish(part, steps[index] ?? borrowed);
        }

        return trajectories;
    }

    /// <summary>Applies the topology, the selection and the choice of columns.</summary>
    private Part Pick(FileStamp file, TrajectoryFile content)
    {
        var frames = content.Frames;
        var coordinates = frames as CoordinateFrames;
        var atoms = topology ?? content.Topology;
        if (atoms is not null)
            RequireAtomCount(atoms, frames, file);

        atoms = WithGroups(atoms, file);
        (int[]? indices, atoms) = KeptAtoms(atoms, frames, file);
        if (indices is not null)
            frames = PickedColumns.OfAtoms(frames, indices);

        var columns = atoms?.Columns ?? content.Columns ?? UnnamedColumns(frames.Dimension, coordinates is not null);
        int[]? picked = null;
        if (options.Columns is { } wanted)
        {
            var all = columns;
            picked = ImportedFrames.Positions(wanted, all);
            frames = new PickedColumns(frames, picked);
            atoms = null;
            columns = new ColumnSet(
                picked.Length,
                column => all.NameOf(picked[column]),
                column => all.UnitOf(picked[column]),
                all.IsNamed
            );
        }

        var record = options with
        {
            Files = [file],
            IndexPath = options.IndexPath ?? (topology?.Origin?.Full ?? topology)?.Index?.Path,
            ArrayNames = content.ArrayName is { } array ? [array] : null,
            NanometresPerFileUnit = coordinates?.NanometresPerUnit ?? 1,
            FileAtomCount = coordinates is AmberTextFrames ? options.FileAtomCount : null,
            BoxAngles = coordinates is AmberTextFrames ? options.BoxAngles : null,
            KeptAtoms = indices,
            KeptColumns = picked,
        };
        return new Part(record, content with { Frames = frames, Columns = columns, Topology = atoms });
    }

    private Topology? WithGroups(Topology? atoms, FileStamp file)
    {
        if (groups is null)
            return atoms;
        if (atoms is not null)
            return withGroups.GetOrAdd(atoms, plain => new(() => plain.WithIndex(groups, run))).Value;
        throw EmmaException.Argument(
            "TopologyRequired",
            $"-Index needs to know the atoms in '{file.Path}'. Give them with -Topology."
        );
    }

    /// <summary>The indices of the atoms to keep, or null for all, and the topology of those atoms.</summary>
    private (int[]? Indices, Topology? Atoms) KeptAtoms(Topology? atoms, FrameSource frames, FileStamp file)
    {
        if (options.Selection is { } selection)
        {
            if (atoms is null)
            {
                throw EmmaException.Argument(
                    "TopologyRequired",
                    $"-Select needs the names of the atoms in '{file.Path}'. Give them with -Topology."
                );
            }

            return selections.GetOrAdd(atoms, whole => new(() => Select(whole, selection))).Value;
        }

        // A saved analysis gives the atoms by position, and has their topology itself.
        if (options.KeptAtoms is not { } indices)
            return (null, atoms);
        if (3L * indices[^1] >= frames.Dimension)
        {
            throw EmmaException.Input(
                "FileChanged",
                $"'{file.Path}' has fewer atoms than when it was imported. Import it again."
            );
        }

        return (indices, null);
    }

    private Trajectory Finish(Part part, Timing? fileStep)
    {
        var frames = part.Content.Frames;
        var times = part.Content.Times;
        var range = ImportedFrames.Range(frames.FrameCount, options, part.Path);
        var timing = options.TimeStep ?? fileStep ?? Timing.Frames;
        bool ownClock = times?.Unit == timing.Unit && (frames.FrameCount == 1 || fileStep?.Matches(timing) == true);
        string name = ImportedFrames.NameOf(part.Path, part.Record.ArrayNames is [var array] ? array : null);
        run.Note(
            $"{name}: {Phrase.Count(range.Count, "frame")} of {Phrase.Count(frames.Dimension, "column")}, "
                + $"{timing.Strided(options.Stride)} apart."
        );
        return new Trajectory(
            name,
            range.Count == frames.FrameCount ? frames : new ThinnedFrames(frames, range),
            timing.Strided(options.Stride),
            part.Content.Columns
        )
        {
            Path = part.Path,
            Topology = part.Content.Topology,
            StartTime = ownClock ? times!.Of(range.Start) : timing.TimeOf(range.Start),
            Import = part.Record with
            {
                FrameCount = range.Count,
                TimeStep = options.TimeStep ?? (frames.FrameCount == 1 ? fileStep : null),
            },
        };
    }

    private static void RequireAtomCount(Topology atoms, FrameSource frames, FileStamp file)
    {
        if (3L * atoms.AtomCount != frames.Dimension)
        {
            string found = frames is not CoordinateFrames
                ? $"{Phrase.Count(frames.Dimension, "column")}, where each atom needs three"
                : Phrase.Count(frames.Dimension / 3, "atom");
            throw EmmaException.Input(
                "AtomCountMismatch",
                $"The topology '{atoms.Path}' has {Phrase.Count(atoms.AtomCount, "atom")}, "
                    + $"but '{file.Path}' has {found}. If only some atoms were saved, "
                    + "make their topology with Import-Topology -Select."
            );
        }
    }

    private static ColumnSet UnnamedColumns(int dimension, bool areCoordinates) =>
        areCoordinates ? ColumnSet.Coordinates(dimension / 3) : ColumnSet.Numbered(dimension);

    private (int[] Atoms, Topology Subset) Select(Topology whole, string selection)
    {
        int[] atoms = AtomSelection.Indices(whole, selection, run);
        return (atoms, TopologySubset.Of(whole, atoms));
    }

    private sealed record Part(ImportRecord Record, TrajectoryFile Content)
    {
        public string Path => Record.Files[0].Path;
    }
}
