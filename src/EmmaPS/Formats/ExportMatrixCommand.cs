namespace EmmaPS.Commands;

[Cmdlet(VerbsData.Export, "Matrix", SupportsShouldProcess = true)]
[OutputType(typeof(FileInfo))]
public sealed class ExportMatrixCommand : ExportCommand
{
    [Parameter]
    public MatrixFormat? Format { get; set; }

    [Parameter]
    public SwitchParameter Compact { get; set; }

    [Parameter]
    public SwitchParameter GrossFlux { get; set; }

    [Parameter]
    [ValidateRange(0, int.MaxValue)]
    [IndexArgument]
    public int? Ensemble { get; set; }

    /// <summary>The binder takes a piped row apart, so it is put together again.</summary>
    private protected override IEnumerable<PSObject> Unpack(PSObject[] record) =>
        MyInvocation.ExpectingInput && record.Length > 1 && record.All(item => item.BaseObject is ValueType or string)
            ? [new PSObject(record)]
            : record;

    private protected override void Export(IReadOnlyList<PSObject> inputs, string path)
    {
        object first = inputs[0].BaseObject;
        var format = Format ?? (ExportFormats.Of(path) == ExportFormat.Npy ? MatrixFormat.Npy : null);
        char separator = DataExtensions.Separator(path);
        if (Format is null)
            DataExtensions.RequireTable(path, "Matrices");
        if (separator != ' ' && format is MatrixFormat.Dense or MatrixFormat.Sparse or MatrixFormat.Npy)
        {
            throw EmmaException.Argument(
                "ConflictingParameters",
                $"A {System.IO.Path.GetExtension(path)} file holds only rows of numbers, "
                    + $"which -Format {format} does not give. Leave out -Format, or use another extension."
            );
        }

        bool hasStates = HasStates(first);
        if (inputs.Count > 1 && (hasStates || first is NumberMatrix))
        {
            throw EmmaException.Argument(
                "SeveralModels",
                $"A file holds one matrix, but {inputs.Count:N0} objects came in. Export each to a file of its own."
            );
        }

        if (GrossFlux && first is not ReactiveFlux)
            throw Conflict(nameof(GrossFlux), "a reactive flux");
        if (Compact && !hasStates)
            throw Conflict(nameof(Compact), "counts, a model, a flux or metastable sets");
        ModelInputs.RequireEnsembles(first, Ensemble);

        if (SetsIn(inputs, format) is { } sets)
        {
            WriteFiles([path], SourceFiles(first), (_, run) => MatrixFile.WriteSets(path, sets, run, separator));
            return;
        }

        var content = Content(inputs, format, path);
        WriteFiles([path], SourceFiles(first), (_, run) => Write(path, content(run), format, run));
    }

    private static bool HasStates(object input) => input is IMatrixSource or IEnsembleSource;

    private static EmmaException Conflict(string parameter, string input) =>
        EmmaException.Argument("ConflictingParameters", $"-{parameter} applies only to {input}.");

    private static string?[] SourceFiles(object input)
    {
        if (input is NumberMatrix matrix)
            return [matrix.Path];
        var counted = (input as IMatrixSource)?.CountedTrajectories ?? [];
        return [.. counted.SelectMany(AtomFrames.FilesOfLabels)];
    }

    /// <summary>The sets to write, or null if a matrix is wanted.</summary>
    private static IEnumerable<int>[]? SetsIn(IReadOnlyList<PSObject> inputs, MatrixFormat? format)
    {
        if (format is not (null or MatrixFormat.Sets))
            return null;
        if (inputs[0].BaseObject is ISetsSource source)
            return [.. source.MetastableSets.Sets.Select(set => set.States)];
        if (format is null && ModelInputs.StatesOf(inputs[0]) is null)
            return null;
        if (HasStates(inputs[0].BaseObject) || inputs[0].BaseObject is NumberMatrix)
            throw Inputs.Wrong(inputs[0], "metastable sets or lists of states for -Format Sets");
        bool isOneList = inputs.All(input => input.BaseObject is ValueType or string);
        object[] rows = isOneList ? [inputs] : [.. inputs];
        return [.. rows.Select(StatesOfSet)];
    }

    private static StateList StatesOfSet(object row, int index)
    {
        var states = ModelInputs.States(row, $"set {index}");
        if (states.Count == 0 || states.Min() < 0)
        {
            throw EmmaException.Argument(
                "InvalidState",
                $"Set {index} must hold states, which are whole numbers from 0 on."
            );
        }

        return states;
    }

    private static void Write(string path, MatrixData matrix, MatrixFormat? asked, RunContext run)
    {
        var format = asked ?? DefaultFormat(matrix, path);
        switch (format)
        {
            case MatrixFormat.Sparse:
                MatrixFile.WriteSparse(path, matrix.RowCount, matrix.ColumnCount, matrix.Entries(), run);
                break;
            case MatrixFormat.Vector:
                MatrixFile.WriteVector(path, matrix.ToVector(), run);
                break;
            case MatrixFormat.Npy:
                MatrixFile.WriteNpy(path, matrix.ToDense(), run);
                break;
            default:
                bool hasHeader = format == MatrixFormat.Dense;
                MatrixFile.WriteDense(path, matrix.ToDense(), run, hasHeader, DataExtensions.Separator(path));
                break;
        }
    }

    private static MatrixFormat DefaultFormat(MatrixData matrix, string path)
    {
        if (DataExtensions.Separator(path) != ' ')
            return MatrixFormat.Plain;
        if (matrix.IsSparse)
            return MatrixFormat.Sparse;
        return matrix.ColumnCount == 1 ? MatrixFormat.Vector : MatrixFormat.Dense;
    }

    /// <summary>Reads the input now, on the pipeline thread, and leaves the computation for later.</summary>
    private Func<RunContext, MatrixData> Content(IReadOnlyList<PSObject> inputs, MatrixFormat? format, string path)
    {
        object first = inputs[0].BaseObject;
        if (first is NumberMatrix matrix)
            return _ => matrix.Data;
        if (!HasStates(first))
        {
            double[][] rows = Inputs.Rows(inputs, nameof(InputObject));
            return _ => new MatrixData(path, DenseMatrix.FromRows(rows));
        }

        var source = Ensemble is null && first is IMatrixSource own ? own : ModelInputs.Model(first, Ensemble);
        var export = new MatrixExport(path)
        {
            IsCompact = Compact,
            IsVector = format == MatrixFormat.Vector,
            IsGrossFlux = GrossFlux,
        };
        return run => source.ToMatrix(export, run);
    }
}
