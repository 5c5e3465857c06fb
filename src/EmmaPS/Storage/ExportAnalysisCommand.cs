namespace EmmaPS.Commands;

[Cmdlet(VerbsData.Export, "Analysis", SupportsShouldProcess = true)]
[OutputType(typeof(FileInfo))]
public sealed class ExportAnalysisCommand : ExportCommand
{
    private protected override void Export(IReadOnlyList<PSObject> inputs, string path)
    {
        object[] items = [.. inputs.Select(Item)];
        WriteFiles([path], [], (_, run) =>
        {
            AnalysisFile.Write(path, items, run);
            run.Note($"Saved {Phrase.Count(items.Length, "object")} with the stages behind them.");
        });
    }

    private static object Item(PSObject input) =>
        Codecs.IsItem(input.BaseObject)
            ? input.BaseObject
            : throw Inputs.Wrong(input, "models, trajectories and topologies (write rows with Export-Csv)");
}
