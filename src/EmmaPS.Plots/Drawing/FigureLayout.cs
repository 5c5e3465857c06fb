using SkiaSharp;

namespace EmmaPS.Plots;

/// <summary>
/// Places the title, charts, legend and notes from the measured size of their text, so that nothing overlaps or is cut.
/// </summary>
internal sealed class FigureLayout
{
    /// <summary>In points, as all lengths here: the white border of the page.</summary>
    private const float Edge = 10;

    /// <summary>The height of one entry of the legend.</summary>
    private const float LegendRow = 18;

    /// <summary>The height of one line of the notes.</summary>
    private const float NoteRow = 15;

    /// <summary>The height of one line of the title.</summary>
    private const float TitleRow = 20;

    /// <summary>The width of the line or patch before a label of the legend.</summary>
    private const float SampleRoom = 26;

    private readonly Figure figure;
    private readonly List<string> title;
    private readonly List<string> notes;
    private readonly (string Label, Pen Pen)[] legend;
    private readonly int rowCount;
    private readonly int legendRows;
    private readonly float above;
    private readonly float below;
    private readonly float legendColumn;

    public FigureLayout(Figure figure, string? title)
    {
        this.figure = figure;
        rowCount = (figure.Charts.Count - 1) / figure.ColumnCount + 1;
        above = figure.Charts.Any(chart => chart.Title != "") ? ChartFrame.TitleRoom + 4 : 6;
        float ownTitle = HasOneTitle(chart => chart.X) ? 0 : ChartFrame.TitleRoom;
        below = figure.IsStack ? 12 : ChartFrame.TickRoom + ownTitle;
        legend = [.. figure.Legend.Select(entry => (Lettering.Fit(entry.Label, Lettering.Small, 190), entry.Pen))];
        legendRows = (int)(rowCount * figure.ChartSize.Height / LegendRow) + 1;
        legendColumn = legend
            .Select(entry => SampleRoom + 6 + Lettering.Width(entry.Label, Lettering.Small))
            .DefaultIfEmpty()
            .Max();

        float width =
            2 * Edge
            + LegendWidth
            + Margins(figure.ChartSize.Height).Sum(margin => margin.Left + figure.ChartSize.Width + margin.Right);
        int omitted = figure.Charts.Sum(chart => chart.OmittedCount);
        Remarks = [.. figure.Notes];
        if (omitted > 0)
        {
            Remarks =
            [
                .. Remarks,
                $"Not drawn: {Phrase.Count(omitted, "value")} (infinite, missing or off the scale).",
            ];
        }

        this.title = [.. Lettering.Wrap(title ?? "", Lettering.Large, width - 2 * Edge)];
        notes = Lettering.Wrap(string.Join(' ', Remarks), Lettering.Small, width - 2 * Edge);
        NaturalSize = new SKSize(
            MathF.Ceiling(width),
            MathF.Ceiling(Top + Bottom + rowCount * (above + figure.ChartSize.Height + below))
        );
    }

    /// <summary>The least size, in points. A larger one stretches the charts.</summary>
    public SKSize NaturalSize { get; }

    /// <summary>The notes under the figure.</summary>
    public string[] Remarks { get; }

    private float LegendWidth => legendColumn * ((legend.Length + legendRows - 1) / legendRows);

    private float Top => Edge + (title.Count > 0 ? title.Count * TitleRow + 4 : 0);

    private float Bottom
    {
        get
        {
            float notesHeight = notes.Count > 0 ? notes.Count * NoteRow + 6 : 0;
            bool hasAxis = figure.Charts.Any(chart => chart.HasFrame || chart.X.Title != "");
            float axisHeight = hasAxis ? ChartFrame.TickRoom + ChartFrame.TitleRoom - below : 0;
            return Edge + notesHeight + axisHeight;
        }
    }

    public void Draw(SKCanvas canvas, SKSize page, RunContext run)
    {
        float height = (page.Height - Top - Bottom) / rowCount - above - below;
        var margins = Margins(height);
        float width =
            (page.Width - 2 * Edge - LegendWidth - margins.Sum(margin => margin.Left + margin.Right))
            / figure.ColumnCount;
        foreach (var (index, chart) in figure.Charts.Index())
        {
            run.ThrowIfCancelled();
            var (row, column) = Math.DivRem(index, figure.ColumnCount);
            float start = Edge + margins.Take(column).Sum(margin => margin.Left + width + margin.Right);
            var area = SKRect.Create(
                start + margins[column].Left,
                Top + above + row * (above + height + below),
                width,
                height
            );
            bool isLowest = index + figure.ColumnCount >= figure.Charts.Count;
            ChartFrame.Draw(
                canvas,
                page,
                chart,
                area,
                start,
                labelsX: isLowest || !figure.IsStack,
                titlesX: isLowest || !HasOneTitle(other => other.X),
                titlesY: TitlesY(column)
            );
        }

        DrawLegend(canvas, page);
        DrawTitleAndNotes(canvas, page);
    }

    private void DrawLegend(SKCanvas canvas, SKSize page)
    {
        foreach (var (index, (label, pen)) in legend.Index())
        {
            var at = new SKPoint(
                page.Width - Edge - LegendWidth + index / legendRows * legendColumn,
                Top + above + 8 + index % legendRows * LegendRow
            );
            pen.DrawSample(canvas, at + new SKPoint(11, 0));
            canvas.Write(label, at + new SKPoint(SampleRoom, 0), Lettering.Small, SKTextAlign.Left);
        }
    }

    private void DrawTitleAndNotes(SKCanvas canvas, SKSize page)
    {
        foreach (var (line, text) in title.Index())
            canvas.Write(text, new SKPoint(page.Width / 2, Edge + (line + 0.5f) * TitleRow), Lettering.Large);
        foreach (var (line, text) in notes.Index())
        {
            canvas.Write(
                text,
                new SKPoint(Edge, page.Height - Edge - (notes.Count - line - 0.5f) * NoteRow),
                Lettering.Small,
                SKTextAlign.Left,
                Palette.Muted
            );
        }
    }

    private bool HasOneTitle(Func<Chart, Axis> axis) =>
        figure.Charts.All(chart => axis(chart).Title == axis(figure.Charts[0]).Title);

    private bool TitlesY(int column) => column == 0 || !HasOneTitle(chart => chart.Y);

    private (float Left, float Right)[] Margins(float height)
    {
        var columns = figure.Charts.Index().GroupBy(entry => entry.Index % figure.ColumnCount, entry => entry.Item);
        return [.. columns.Select(charts => MarginsOf(charts.Key, [.. charts], height))];
    }

    private (float Left, float Right) MarginsOf(int column, Chart[] charts, float height)
    {
        float OmittedTitle(Chart chart) => TitlesY(column) || chart.Y.Title == "" ? 0 : ChartFrame.TitleRoom;
        float left = charts.Max(chart => ChartFrame.LeftMargin(chart, height) - OmittedTitle(chart));
        float right = charts.Max(chart => ChartFrame.RightMargin(chart, height));
        return (left, right);
    }
}
