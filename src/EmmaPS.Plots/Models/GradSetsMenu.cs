namespace EmmaPS.Plots;

internal sealed class GradSetsMenu : ModelMenu<GradSets>
{
    public override FigureMenu Of(GradSets model, FigureOptions options)
    {
        var menu = new MetastableSetsMenu().Of(model, options);
        menu.Usual = PlotKind.Border;
        menu.Add(PlotKind.Border, () => GradFigures.Borders(model.Lattice));
        menu.Add(PlotKind.History, () => GradFigures.History([.. model.History]));
        return menu;
    }
}
