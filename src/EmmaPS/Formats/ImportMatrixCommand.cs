namespace EmmaPS.Commands;

[Cmdlet(VerbsData.Import, "Matrix", DefaultParameterSetName = nameof(Path))]
[OutputType(typeof(NumberMatrix), typeof(double), typeof(StateSet))]
public sealed class ImportMatrixCommand : ImportCommand
{
    [Parameter]
    public MatrixKind As { get; set; }

    [Parameter]
    public DecimalSeparator DecimalSeparator { get; set; }

    private protected override void Import(IReadOnlyList<string> paths) =>
        WriteRows(run => paths.SelectMany(path => Read(path, run)));

    private IEnumerable<object> Read(string path, RunContext run) =>
        As switch
        {
            MatrixKind.Vector => MatrixFile.ReadVector(path, run, DecimalSeparator).Cast<object>(),
            MatrixKind.Sets => MatrixFile
                .ReadSets(path, run)
                .Select((states, index) => new StateSet(index, new StateList(states), states.Length)),
            _ => [new NumberMatrix(MatrixFile.Read(path, run, DecimalSeparator))],
        };
}
