using System.Globalization;
using EmmaPS.Plots;

namespace EmmaPS.Commands;

[Cmdlet(VerbsData.Export, "Plot", SupportsShouldProcess = true)]
[OutputType(typeof(FileInfo))]
public sealed class ExportPlotCommand : ExportCommand
{
    [Parameter]
    [ValidateRange(1, long.MaxValue)]
    [WholeNumberArgument]
    public override long? MemoryLimit { get; set; }

    [Parameter]
    public PlotKind? Kind { get; set; }

    [Parameter]
    [ValidateRange(100, 10_000)]
    [WholeNumberArgument]
    public int? Width { get; set; }

    [Parameter]
    [ValidateRange(100, 10_000)]
    [WholeNumberArgument]
    public int? Height { get; set; }

    [Parameter]
    public string? Title { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? X { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string[]? Y { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    [ValidateRange(2, 1000)]
    [WholeNumberArgument]
    public int[]? BinCount { get; set; }

    [Parameter]
    [ValidatePositive]
    [NumberArgument]
    public double? Temperature { get; set; }

    [Parameter]
    [ValidateRange(1, 100)]
    [WholeNumberArgument]
    public int? Count { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public PSObject[]? Trajectory { get; set; }

    [Parameter]
    [ValidateRange(0, int.MaxValue)]
    [IndexArgument]
    public int? Ensemble { get; set; }

    [Parameter]
    public SwitchParameter Show { get; set; }

    private protected override void Export(IReadOnlyList<PSObject> inputs, string path)
    {
        var request = new FigureRequest
        {
            Format = FigureRequest.FormatOf(path),
            Kind = Kind,
            Width = Width,
            Height = Height,
            Title = Title,
            X = X,
            Y = Y,
            BinCount = BinCount,
            Temperature = Temperature,
            Count = Count,
            Trajectories = Inputs.GivenFrames(Trajectory),
        };
        object[] objects =
        [
            .. inputs.Select(input => Ensemble is null ? input.BaseObject : ModelInputs.Model(input, Ensemble)),
        ];
        if (
            X is not null
            && Y is not null
            && inputs.All(input => IsRow(input.BaseObject))
            && inputs[0].Properties[X] is not null
        )
        {
            objects = [.. Y.Select(name => new TableCurve(X, name, Column(inputs, X), Column(inputs, name)))];
        }

        bool written = false;
        WriteFiles([path], [], (_, run) =>
        {
            byte[] image = FigureRenderer.Render(objects, request, run);
            AtomicFile.Write(path, run, stream => stream.Write(image));
            written = true;
        });
        if (written && Show)
            this.Show(path);
    }

    private static bool IsRow(object input) =>
        input
            is not (
                EmmaPS.Trajectory
                or ITrajectorySource
                or DiscreteTrajectory
                or IDiscreteSource
                or IModelSource
                or IEnsembleSource
                or ReactiveFlux
            );

    /// <summary>An empty cell is NaN, which leaves a gap in the curve.</summary>
    private static double[] Column(IReadOnlyList<PSObject> rows, string name) =>
        [
            .. rows.Select(
                (row, index) =>
                {
                    var property = row.Properties[name]
                        ?? throw EmmaException.NotFound(
                            "ColumnNotFound",
                            $"Row {index + 1} has no property '{name}'. "
                                + "Its properties are "
                                + $"{Phrase.List(row.Properties.Select(other => other.Name), 16)}."
                        );
                    return Inputs.Bare(property.Value) switch
                    {
                        null or "" => double.NaN,
                        double number => number,
                        float number => number,
                        string text
                            when double.TryParse(
                                text,
                                NumberStyles.Float,
                                CultureInfo.InvariantCulture,
                                out double number
                            ) => number,
                        var other => Inputs.Number(other, $"'{name}' of row {index + 1}"),
                    };
                }
            ),
        ];
}
