namespace EmmaPS.Plots;

internal sealed class MppSetsMenu : ModelMenu<MppSets>
{
    public override FigureMenu Of(MppSets model, FigureOptions options)
    {
        var menu = new MetastableSetsMenu().Of(model, options);
        menu.Usual = PlotKind.MergeTree;
        menu.Add(PlotKind.MergeTree, () => Dendrogram.Of([.. model.MergeTree], model.MinimumMetastability));
        return menu;
    }
}
