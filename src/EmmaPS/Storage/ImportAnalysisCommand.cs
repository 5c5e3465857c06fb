namespace EmmaPS.Commands;

[Cmdlet(VerbsData.Import, "Analysis", DefaultParameterSetName = nameof(Path))]
[OutputType(typeof(object))]
public sealed class ImportAnalysisCommand : ImportCommand
{
    private protected override void Import(IReadOnlyList<string> paths)
    {
        foreach (string path in paths)
        {
            WriteRows(run =>
            {
                var file = AnalysisFile.Read(path, run);
                run.Note(
                    $"'{path}' holds {Phrase.Count(file.Items.Count, "object")}, "
                        + "and refers to "
                        + $"{Phrase.Count(file.Objects.OfType<SourceFile>().Count(), "trajectory file")}."
                );
                return file.Items;
            });
        }
    }
}
