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
                string objects = Phrase.Count(file.Items.Count, "object");
                string sources = Phrase.Count(file.Objects.OfType<SourceFile>().Count(), "trajectory file");
                run.Note($"'{path}' holds {objects}, and refers to {sources}.");
                return file.Items;
            });
        }
    }
}
