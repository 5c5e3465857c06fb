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
        bool npy = Format is null ? ExportFormats.Of(path) == ExportFormat.Npy : Format == DiscreteTrajectoryFormat.Npy;
        bool toFolder = NamesFolder(path) || trajectories.Count > 1;
        if (toFolder && NamesFile(path))
        {
            throw EmmaException.Argument(
                "SeveralTrajectories",
                $"'{path}' names a file, but each trajectory gets a file of its own. Give a folder."
            );
        }

        if (!toFolder)
            DataExtensions.RequireTable(path, "Labels");
        string[] paths = toFolder
            ? ExportPaths.InFolder(path, trajectories.Select(trajectory => trajectory.Name), npy ? ".npy" : ".txt")
            : [path];
        WriteFiles(paths, [.. trajectories.SelectMany(AtomFrames.FilesOfLabels)], (index, run) =>
        {
            if (toFolder)
                Directory.CreateDirectory(path);
            if (npy)
                StateFile.WriteNpy(paths[index], trajectories[index].Labels, run);
            else
                StateFile.WriteText(paths[index], trajectories[index].Labels, run);
        });
    }
}
