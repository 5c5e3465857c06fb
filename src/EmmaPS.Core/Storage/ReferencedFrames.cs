namespace EmmaPS;

/// <summary>
/// The frames of a reloaded trajectory. Its files are found and indexed when the first frame is read.
/// </summary>
internal sealed class ReferencedFrames(ImportRecord record, SourceFile[] files, int dimension, int width, bool hasBox)
    : FrameSource
{
    private readonly Lock opening = new();
    private FrameSource? frames;

    public IReadOnlyList<SourceFile> Files => files;

    public override int FrameCount => record.FrameCount!.Value;

    public override int Dimension => dimension;

    public override bool HasBox => hasBox;

    public override int Width => width;

    /// <summary>The second places that are long enough to be the ones that are read.</summary>
    public override IEnumerable<string?> OtherFiles =>
        files
            .Where(file => file.OtherPath is { } other && FileVersion.Of(other).Length >= file.Stamp.Length)
            .Select(file => file.OtherPath);

    public override FrameSource WithAtoms(int[] atoms) =>
        new ReferencedFrames(record with { KeptAtoms = atoms }, files, 3 * atoms.Length, width, hasBox);

    public override void Read(FrameRange range, Span<float> values, Span<PeriodicBox> boxes, RunContext run)
    {
        // A failure is not remembered, so the same object works once the file is back.
        lock (opening)
            frames ??= Open(run);
        frames.Read(range, values, boxes, run);
    }

    private FrameSource Open(RunContext run)
    {
        // Atoms and columns are taken by their positions, so the topology's file is not needed.
        var byPosition = record with
        {
            Files = [.. files.Select(file => file.Find())],
            TopologyPath = null,
            IndexPath = null,
            Selection = null,
            Columns = record.KeptColumns?.Select(column => $"{column + 1L}").ToList(),
        };
        var found = TrajectoryImport.Reopen(byPosition, run.Quiet());
        bool hasSameShape =
            found.FrameCount == FrameCount && found.Dimension == dimension && found.Frames.HasBox == hasBox;
        bool joinsAsBefore = (found.Import!.FileEnds ?? []).SequenceEqual(record.FileEnds ?? []);
        return hasSameShape && joinsAsBefore
            ? found.Frames
            : throw EmmaException.Input(
                "FileChanged",
                $"'{record.Files[0].Path}' no longer gives the {Phrase.Count(FrameCount, "frame")} of "
                    + $"{Phrase.Count(dimension, "column")} that the analysis was saved with."
            );
    }
}
