namespace EmmaPS.Plots;

internal sealed class ClusteringMenu : ModelMenu<Clustering>
{
    public override FigureMenu Of(Clustering model, FigureOptions options)
    {
        StateSurface Surface() =>
            new(new LabelledFrames(model.DiscreteTrajectories, null, options.Trajectories), options);

        var menu = TrajectoryMenus.OfLabels(model.DiscreteTrajectories);
        menu.Usual = PlotKind.Center;
        menu.Add(PlotKind.Center, () => Surface().Centers());
        menu.Add(PlotKind.FreeEnergy, () => Surface().FreeEnergy());
        menu.Add(PlotKind.Population, () => StateFigures.Populations([.. model.Rows()]));
        if (model.Method == ClusteringMethod.Density)
            menu.Add(PlotKind.MergeTree, () => MergeTreeFigure.Of(model.MergeTree()));
        return menu;
    }
}
