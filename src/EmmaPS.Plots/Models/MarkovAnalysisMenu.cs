namespace EmmaPS.Plots;

internal sealed class MarkovAnalysisMenu : ModelMenu<MarkovAnalysis>
{
    public override FigureMenu Of(MarkovAnalysis model, FigureOptions options)
    {
        var menu = model.MetastableSets is { } sets
            ? new MetastableSetsMenu().Of(sets, options)
            : new MarkovModelMenu().Of(((IModelSource)model).Model, options);

        // The test and the scans are those behind the verdict.
        menu.Remove(PlotKind.ChapmanKolmogorov);
        if (model.ChapmanKolmogorov.Count > 0)
        {
            var names = model.MetastableSets?.Names ?? SetNames.None;
            menu.Add(PlotKind.ChapmanKolmogorov, () =>
                ValidationFigures.ChapmanKolmogorov([.. model.ChapmanKolmogorov.Select(point => point.Named(names))])
            );
        }

        if (model.LagScan.Count > 0)
            menu.Add(PlotKind.Timescale, () => TimescaleFigures.OverLags([.. model.LagScan]));
        if (model.ClusterScores.Count > 0)
            menu.Add(PlotKind.Score, () => ValidationFigures.Scores([.. model.ClusterScores]));
        return menu;
    }
}
