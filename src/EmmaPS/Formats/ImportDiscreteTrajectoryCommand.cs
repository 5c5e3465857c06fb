namespace EmmaPS.Commands;

[Cmdlet(VerbsData.Import, "DiscreteTrajectory", DefaultParameterSetName = nameof(Path))]
[OutputType(typeof(DiscreteTrajectory))]
public sealed class ImportDiscreteTrajectoryCommand : FrameImportCommand
{
    private protected override void Import(IReadOnlyList<string> paths)
    {
        var options = Options;
        WriteRows(run =>
        {
            var perFile = run.Map("Reading files", paths.Count, index =>
                StateFile.Read(InputFile.At(paths[index]), options, run)
            );
            return perFile.SelectMany(trajectories => trajectories);
        });
    }
}
