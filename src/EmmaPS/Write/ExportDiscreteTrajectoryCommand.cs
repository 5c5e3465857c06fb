namespace EmmaPS.Commands;

[Cmdlet(VerbsData.Export, "DiscreteTrajectory", SupportsShouldProcess = true)]
[OutputType(typeof(FileInfo))]
public sealed class ExportDiscreteTrajectoryCommand : ExportCommand
{
    [Parameter]
    public DiscreteTrajectoryFormat? Format { get; set; }

    private protected override void Export(IReadOnlyList<PSObject> inputs, string path)
    {
        var trajectories = inputs.SelectMany(input => Inputs.DiscreteTrajectories(input.BaseObject)).ToList();
        string extension = System.IO.Path.GetExtension(path).ToLowerInvariant();
        bool npy = Format is null ? extension == ".npy" : Format == DiscreteTrajectoryFormat.Npy;
        bool namesFolder = Directory.Exists(path) || Path[^1] is '/' or '\\', toFolder = namesFolder || trajectories.Count > 1;
        if (toFolder && !Directory.Exists(path) && (File.Exists(path) || (!namesFolder && extension is ".txt" or ".dat" or ".npy" or ".disctraj")))
            throw EmmaException.Argument("SeveralTrajectories", $"'{path}' names a file, but each trajectory gets a file of its own. Give a folder.");
        if (!toFolder && extension is ".npz" or ".gz")
            throw EmmaException.Argument("UnsupportedFormat", $"Labels are written as plain text or .npy, not as {extension}.");
        string[] paths = toFolder ? ExportPaths.InFolder(path, trajectories.Select(trajectory => trajectory.Name), npy ? ".npy" : ".txt") : [path];
        WriteFiles(paths, [.. trajectories.SelectMany(trajectory => trajectory.Source is { } frames ? AtomFrames.SourceFiles(frames) : [trajectory.Path])], (index, run) =>
        {
            if (toFolder) Directory.CreateDirectory(path);
            if (npy) StateFile.WriteNpy(paths[index], trajectories[index].Labels, run);
            else StateFile.WriteText(paths[index], trajectories[index].Labels, run);
        });
    }
}
