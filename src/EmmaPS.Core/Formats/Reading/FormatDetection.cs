namespace EmmaPS;

/// <summary>Opens a trajectory file in the format that its content shows.</summary>
internal static class FormatDetection
{
    /// <summary>In lower case, and without a final .gz.</summary>
    public static string Extension(string path) =>
        Path.GetExtension(path.EndsWith(".gz", StringComparison.OrdinalIgnoreCase) ? path[..^3] : path).ToLowerInvariant();

    public static IReadOnlyList<TrajectoryFile> Open(InputFile file, ImportRecord options, RunContext run)
    {
        if (options.Format == TrajectoryFormat.Xtc || XtcFrames.Recognizes(file.Head(4))) return [XtcFrames.Open(file, run)];
        file = Unpacking.AsText(file, run);
        return [GroFrames.Recognizes(file) ? GroFrames.Open(file, run) : PdbFrames.Open(file, run)];
    }
}
