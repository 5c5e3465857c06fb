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

        bool hasStates = first is CountMatrix or ReactiveFlux or IModelSource or IEnsembleSource;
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

        var write = SetsIn(inputs, format) is { } sets
            ? run => MatrixFile.WriteSets(path, sets, run, separator)
            : Writer(inputs, format, path);
        WriteFiles([path], SourceFiles(first), (_, run) => write(run));
    }

    private static EmmaException Conflict(string parameter, string input) =>
        EmmaException.Argument("ConflictingParameters", $"-{parameter} applies only to {input}.");

    private static string?[] SourceFiles(object input) =>
        input switch
        {
            NumberMatrix matrix => [matrix.Path],
            ReactiveFlux flux => SourceFiles(flux.Model),
            IModelSource { Model.Counts: { } counts } => SourceFiles(counts),
            CountMatrix counts => [.. counts.DiscreteTrajectories.SelectMany(AtomFrames.FilesOfLabels)],
            _ => [],
        };

    /// <summary>The sets to write, or null if a matrix is wanted.</summary>
    private static IEnumerable<int>[]? SetsIn(IReadOnlyList<PSObject> inputs, MatrixFormat? format)
    {
        if (format is not (null or MatrixFormat.Sets))
            return null;
        if (inputs[0].BaseObject is ISetsSource source)
            return [.. source.MetastableSets.Sets.Select(set => set.States)];
        if (format is null && ModelInputs.StatesOf(inputs[0]) is null)
            return null;
        if (inputs[0].BaseObject is CountMatrix or ReactiveFlux or IModelSource or IEnsembleSource or NumberMatrix)
            throw Inputs.Wrong(inputs[0], "metastable sets or lists of states for -Format Sets");
        object[] rows = inputs.All(input => input.BaseObject is ValueType or string) ? [inputs] : [.. inputs];
        return
        [
            .. rows.Select(
                (row, index) =>
                    (ModelInputs.StatesOf(row) ?? new StateList(Inputs.Labels(row, $"set {index}")))
                        is { Count: > 0 } states
                    && states.Min() >= 0
                        ? states
                        : throw EmmaException.Argument(
                            "InvalidState",
                            $"Set {index} must hold states, which are whole numbers from 0 on."
                        )
            ),
        ];
    }

    private static Func<RunContext, MatrixData> Given(double[][] rows, string path) =>
        _ => new MatrixData(path, DenseMatrix.FromRows(rows));

    private static void Write(string path, MatrixData matrix, MatrixFormat format, RunContext run)
    {
        if (format == MatrixFormat.Sparse)
            MatrixFile.WriteSparse(path, matrix.RowCount, matrix.ColumnCount, matrix.Entries(), run);
        else if (format == MatrixFormat.Vector)
            MatrixFile.WriteVector(path, matrix.ToVector(), run);
        else if (format == MatrixFormat.Npy)
            MatrixFile.WriteNpy(path, matrix.ToDense(), run);
        else
        {
            MatrixFile.WriteDense(
                path,
                matrix.ToDense(),
                run,
                header: format == MatrixFormat.Dense,
                DataExtensions.Separator(path)
            );
        }
    }

    private static MatrixFormat DefaultFormat(MatrixData matrix, string path)
    {
        if (DataExtensions.Separator(path) != ' ')
            return MatrixFormat.Plain;
        return matrix.IsSparse ? MatrixFormat.Sparse
            : matrix.ColumnCount == 1 ? MatrixFormat.Vector
            : MatrixFormat.Dense;
    }

    private Action<RunContext> Writer(IReadOnlyList<PSObject> inputs, MatrixFormat? format, string path)
    {
        object first = inputs[0].BaseObject;
        Func<RunContext, MatrixData> content = first switch
        {
            NumberMatrix matrix => _ => matrix.Data,
            CountMatrix counts => run => Between(counts.Index, counts.Matrix, path, run),
            ReactiveFlux flux => run =>
                Between(
                    flux.IsCoarseGrained ? StateIndex.Consecutive(flux.Nodes.Length) : flux.Model.Index,
                    (GrossFlux ? flux.Network.Gross : flux.Network.Net).Map(
                        (_, _, perLag) => perLag / flux.Model.LagTime
                    ),
                    path,
                    run
                ),
            ISetsSource source => run => PerState(source.MetastableSets, format == MatrixFormat.Vector, path, run),
            IModelSource or IEnsembleSource when ModelInputs.Model(first, Ensemble) is var model => run =>
                Between(model.Index, model.Chain.Matrix, path, run),
            _ => Given(Inputs.Rows(inputs, nameof(InputObject)), path),
        };
        return run =>
        {
            var matrix = content(run);
            Write(path, matrix, format ?? DefaultFormat(matrix, path), run);
        };
    }

    private (StateIndex Index, int Size) Layout(StateIndex states, RunContext run)
    {
        var index = Compact ? StateIndex.Consecutive(states.Count) : states;
        int size = LabelledLayout.SizeFor(index);
        LabelledLayout.WarnOfEmptyRows(index, size, run);
        return (index, size);
    }

    private MatrixData Between(StateIndex states, SparseMatrix values, string path, RunContext run)
    {
        var (index, size) = Layout(states, run);
        return new MatrixData(path, size, size, [.. LabelledLayout.Entries(index, values)]);
    }

    /// <summary>Each state's set, or its memberships.</summary>
    private MatrixData PerState(MetastableSets sets, bool crisp, string path, RunContext run)
    {
        var (index, size) = Layout(sets.Model.Index, run);
        return new MatrixData(
            path,
            crisp
                ? new DenseMatrix(size, 1, LabelledLayout.SpreadSets(index, sets.SetOf, size))
                : LabelledLayout.Spread(index, sets.Memberships, size)
        );
    }
}
