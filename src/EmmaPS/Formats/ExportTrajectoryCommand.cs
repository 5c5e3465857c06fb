namespace EmmaPS.Commands;

[Cmdlet(VerbsData.Export, "Trajectory", SupportsShouldProcess = true)]
[OutputType(typeof(FileInfo))]
public sealed class ExportTrajectoryCommand : ExportCommand
{
    [Parameter]
    public ExportFormat Format { get; set; }

    [Parameter]
    public SwitchParameter Whole { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? Align { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public object? Reference { get; set; }

    [Parameter]
    public SwitchParameter Concatenate { get; set; }

    [Parameter]
    public SwitchParameter PerFrame { get; set; }

    [Parameter]
    public SwitchParameter TimeColumn { get; set; }

    [Parameter]
    public SwitchParameter NoHeader { get; set; }

    [Parameter]
    [ValidateRange(1, 6)]
    [WholeNumberArgument]
    public int Precision { get; set; } = 3;

    private protected override void Export(IReadOnlyList<PSObject> inputs, string path)
    {
        var rows = inputs.Select(FrameRows.FrameOf).OfType<ITrajectoryFrame>().ToList();
        if (rows.Count > 0 && rows.Count < inputs.Count)
        {
            throw EmmaException.Argument(
                "MixedInput",
                "Single frames came in together with other objects. Export frames and whole trajectories separately."
            );
        }

        List<Trajectory> sources =
        [
            .. rows.Count > 0
                ? rows.Select(row => row.Trajectory).Distinct()
                : inputs.SelectMany(input => Inputs.Trajectories(input.BaseObject)),
        ];
        bool isOneFile = rows.Count > 0 || Concatenate || sources.Count == 1;
        bool toFolder = PerFrame || !isOneFile || NamesFolder(path);
        var format = toFolder ? FolderFormat(path, sources) : Format.For(path);
        RequireEffect(format);

        var readReference = this.Reference(Reference);
        bool needsAtoms = format.HoldsAtoms() || Whole || Align is not null;
        var outputs = Run(run =>
        {
            var trajectories = sources;
            if (rows.Count > 0)
                trajectories = [Gathered(rows, needsAtoms)];
            else if (Concatenate)
                trajectories = [Joined(sources)];

            foreach (var trajectory in trajectories)
                TrajectoryWriter.RequireWritable(trajectory, format);
            if (Whole && trajectories.Find(trajectory => !trajectory.Frames.HasBox) is { } boxless)
                run.Warn($"'{boxless.Name}' has no periodic box, so -Whole changes nothing in it.");
            return Whole || Align is not null
                ? AlignedFrames.Of(trajectories, Align, readReference(run), run)
                : trajectories;
        });
        var names = PerFrame ? outputs.SelectMany(ExportPaths.NamesOfFrames) : outputs.Select(output => output.Name);
        string[] paths = toFolder ? ExportPaths.InFolder(path, names, format.Extension()) : [path];
        Trajectory[] contents = [.. PerFrame ? outputs.SelectMany(SingleFrames) : outputs];
        var options = new WriterOptions
        {
            TimeColumn = TimeColumn,
            NoHeader = NoHeader,
            Precision = Precision,
        };
        WriteFiles(
            paths,
            [.. sources.SelectMany(AtomFrames.SourceFiles), .. this.FilesOfReference(Reference)],
            (index, run) =>
            {
                if (toFolder)
                    Directory.CreateDirectory(path);
                TrajectoryWriter.Write(contents[index], paths[index], format, run, options);
            }
        );
    }

    private static Trajectory Gathered(List<ITrajectoryFrame> rows, bool needsAtoms)
    {
        var frames = rows.Select(row => (needsAtoms ? row.Trajectory.CoordinatesBehind() : row.Trajectory, row.Frame));
        return GatheredFrames.Of("frames", frames);
    }

    private static IEnumerable<Trajectory> SingleFrames(Trajectory trajectory) =>
        Enumerable.Range(0, trajectory.FrameCount).Select(frame => trajectory.Thin(new FrameRange(frame, 1)));

    /// <summary>One after the other, with times that run on from the first.</summary>
    private static Trajectory Joined(List<Trajectory> parts) =>
        new(
            parts[0].Name,
            new JoinedFrames([.. parts.Select(part => part.Frames)]),
            TrajectorySet.Of(parts).Timing,
            parts[0].Columns
        )
        {
            StartTime = parts[0].StartTime,
            Topology = parts[0].Topology,
            Path = parts[0].Path,
        };

    /// <summary>Without -Format, coordinates keep the format of their files.</summary>
    private ExportFormat FolderFormat(string path, List<Trajectory> sources)
    {
        if (NamesFile(path) && PerFrame)
        {
            throw EmmaException.Argument(
                "SeveralFrames",
                $"'{path}' names a file, but -PerFrame writes one for each frame. Give a folder, and -Format."
            );
        }

        if (NamesFile(path))
        {
            throw EmmaException.Argument(
                "SeveralTrajectories",
                $"'{path}' names a file, but the output is one file for each of "
                    + $"{Phrase.Count(sources.Count, "trajectory", "trajectories")}. "
                    + "Give a folder, or join them with -Concatenate."
            );
        }

        if (Format != ExportFormat.Auto)
            return Format;
        var formats = sources
            .Select(source => source.Source is null ? ExportFormats.Of(source.Path) : ExportFormat.Auto)
            .Distinct()
            .ToList();
        if (formats.Count == 1 && formats[0] != ExportFormat.Auto)
            return formats[0];
        throw EmmaException.Argument(
            "UnknownFormat",
            $"Give the format of the files in the folder '{path}' with -Format: "
                + "Pdb, Gro, Xtc, Dcd, NetCdf, NetCdfRestart, Text, Csv or Npy."
        );
    }

    private void RequireEffect(ExportFormat format)
    {
        bool isTable = format is ExportFormat.Text or ExportFormat.Csv;
        OptionCheck.RequireEffect(Reference is not null, nameof(Reference), Align is not null, "-Align");
        OptionCheck.RequireEffect(TimeColumn, nameof(TimeColumn), isTable, "text or CSV as the format");
        OptionCheck.RequireEffect(NoHeader, nameof(NoHeader), isTable, "text or CSV as the format");
        OptionCheck.RequireEffect(
            IsBound(nameof(Precision)),
            nameof(Precision),
            format is ExportFormat.Xtc or ExportFormat.Gro,
            "XTC or GRO as the format"
        );
    }
}
