namespace EmmaPS.Plots;

/// <summary>Puts the figures of Export-Plot into a page.</summary>
internal sealed class ReportFigures(HtmlPage page, RunContext run)
{
    public void Group(Action content) => page.Group("div", "figures", content);

    /// <summary>
    /// Adds nothing if the source has no such figure. One whose frames cannot be read, as after a move to another
    /// machine, leaves its reason and does not stop the report.
    /// </summary>
    public void Add(object source, PlotKind kind, string caption, bool isWide = false)
    {
        IReadOnlyList<object> objects = source as IReadOnlyList<object> ?? [source];
        if (objects.Count == 0 || !FigureRenderer.KindsOf(objects).Contains(kind))
            return;
        page.Group("figure", isWide ? "wide" : "", () =>
        {
            try
            {
                page.Image(FigureRenderer.Render(objects, new FigureRequest { Kind = kind }, run.Quiet()), caption);
            }
            catch (EmmaException failure)
            {
                run.Warn($"The report lacks a figure. {failure.Message}");
                page.Text("p", $"Not drawn. {failure.Message}");
            }

            page.Text("figcaption", caption);
        });
    }
}
