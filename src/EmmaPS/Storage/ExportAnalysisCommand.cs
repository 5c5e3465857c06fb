namespace EmmaPS.Commands;

[Cmdlet(VerbsData.Export, "Analysis", SupportsShouldProcess = true)]
[OutputType(typeof(FileInfo))]
public sealed class ExportAnalysisCommand : ExportCommand
{
    private protected override void Export(IReadOnlyList<PSObject> inputs, string path)
    {
        object[] items =
        [
            .. inputs.Select(input =>
                Codecs.IsItem(input.BaseObject)
                    ? input.BaseObject
                    : throw Inputs.Wrong(input, "models, trajectories and topologies (write rows with Export-Csv)")
            ),
        ];
        WriteFiles([path], [], (_, run) =>
            run.Note(
                $"Saved {Phrase.Count(AnalysisFile.Write(path, items, run).Items.Count, "object")} with the "
                    + "stages behind them."
            )
        );
    }
}
