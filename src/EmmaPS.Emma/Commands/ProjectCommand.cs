namespace EmmaPS.Emma;

internal sealed class ProjectCommand()
    : Command("Subtracts the mean from each frame and multiplies it by the weights.", "mm_project")
{
    private static readonly Flag Output = Flag.Required(
        "outdir",
        "<folder>",
        "Gets a text file of the same name for each trajectory; name.dat for a binary one."
    );

    private static readonly Flag Weights = Flag.Required(
        "weights",
        "<file>",
        "One column per component, as from mm_tica."
    );

    private static readonly Flag Mean = Flag.Required("mean", "<file>", "The mean of each column, as from mm_tica.");

    private static readonly Flag Kept = new("keepnp", "<int>", "The number of components to write; all by default.");

    private static readonly Flag Descriptor = new(
        "descriptor",
        "<text>",
        "Put between the name and the extension of each output."
    );

    private static readonly Flag TimeColumn = FrameFiles.TimeColumnFlag;

    public override IReadOnlyList<Flag> Flags =>
        [FrameFiles.TrajectoriesFlag, Output, Weights, Mean, TimeColumn, Kept, Descriptor];

    protected override void Run(Job job)
    {
        var arguments = job.Arguments;
        var run = job.Run;
        int? wanted = arguments.Integer(Kept);
        string descriptor = arguments.Text(Descriptor) ?? "";
        string folder = job.FullPath(arguments.Text(Output)!);
        if (descriptor.AsSpan().ContainsAny('/', '\\'))
        {
            throw Arguments.Misuse(
                $"'{descriptor}' after {Descriptor} becomes part of a file name, so it cannot hold a slash."
            );
        }

        var paths = job.Inputs(FrameFiles.TrajectoriesFlag);
        var weights = MatrixFile.Read(job.Input(Weights), run);
        string meanPath = job.Input(Mean);
        double[] mean = MatrixFile.ReadVector(meanPath, run);
        if (mean.Length != weights.RowCount)
        {
            throw EmmaException.Input(
                "LengthMismatch",
                $"'{meanPath}' has {Phrase.Count(mean.Length, "number")}, "
                    + $"but '{weights.Path}' has {Phrase.Count(weights.RowCount, "row")}."
            );
        }

        int count = Math.Min(wanted ?? int.MaxValue, weights.ColumnCount);
        if (count < wanted)
            run.Warn($"{Kept} is {wanted}, but '{weights.Path}' has only {Phrase.Count(count, "component")}.");
        var map = new LinearMap(mean, weights.ToDense().Transpose().FirstRows(count));

        foreach (var input in FrameFiles.Read(job, paths, keepsTimes: true).OnePerFile(paths))
        {
            if (input.Dimension != mean.Length)
            {
                throw EmmaException.Input(
                    "ColumnMismatch",
                    $"'{input.Path}' has {Phrase.Count(input.Dimension, "column")} of data, "
                        + $"but '{weights.Path}' has {Phrase.Count(mean.Length, "row")}. Check {TimeColumn}."
                );
            }

            string name = Path.GetFileName(input.Path)!;
            bool isText =
                input.Frames is not CoordinateFrames
                && !Compression.IsNamedBy(name)
                && Path.GetExtension(name).ToLowerInvariant() is not (".npy" or ".npz");
            string extension = isText ? Path.GetExtension(name) : ".dat";
            string target = Path.Combine(folder, Path.GetFileNameWithoutExtension(name) + descriptor + extension);
            job.ReserveInFolders([target]);
            var projected = input.Derive(map.Apply(input), ColumnSet.Numbered(count));
            bool withTime = isText && arguments.Has(TimeColumn);
            job.Write(target, path => FrameFiles.WriteText(path, projected, withTime, run));
        }
    }
}
