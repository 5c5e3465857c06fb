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
        object[] objects = ObjectsToDraw(inputs);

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

    /// <summary>The inputs, or one curve for each -Y if -X and -Y name properties of theirs.</summary>
    private object[] ObjectsToDraw(IReadOnlyList<PSObject> inputs)
    {
        if (Ensemble is not null)
            return [.. inputs.Select(input => ModelInputs.Model(input, Ensemble))];
        object[] objects = [.. inputs.Select(input => input.BaseObject)];
        if (X is null || Y is null || objects.Any(FigureRenderer.HasColumns) || inputs[0].Properties[X] is null)
            return objects;
        double[] across = Column(inputs, X);
        return [.. Y.Select(name => new TableCurve(X, name, across, Column(inputs, name)))];
    }

    private static double[] Column(IReadOnlyList<PSObject> rows, string name) =>
        [.. rows.Select((row, index) => Cell(row, index + 1, name))];

    /// <summary>An empty cell is NaN, which leaves a gap in the curve.</summary>
    private static double Cell(PSObject row, int rowNumber, string name)
    {
        var property = row.Properties[name];
        if (property is null)
        {
            string names = Phrase.List(row.Properties.Select(other => other.Name), 16);
            throw EmmaException.NotFound(
                "ColumnNotFound",
                $"Row {rowNumber} has no property '{name}'. Its properties are {names}."
            );
        }

        object? value = Inputs.Bare(property.Value);
        if (value is null or "")
            return double.NaN;
        if (value is double or float)
            return Convert.ToDouble(value, CultureInfo.InvariantCulture);
        if (
            value is string text
            && double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
        )
        {
            return number;
        }

        return Inputs.Number(value, $"'{name}' of row {rowNumber}");
    }
}
