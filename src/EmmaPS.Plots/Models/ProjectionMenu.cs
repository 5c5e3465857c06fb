namespace EmmaPS.Plots;

internal sealed class ProjectionMenu : ModelMenu<Projection>
{
    public override FigureMenu Of(Projection model, FigureOptions options)
    {
        // A projection that was fitted on covariances has no frames.
        var menu = new FigureMenu(PlotKind.Variance);
        if (model.Trajectories.Count > 0)
        {
            menu = TrajectoryMenus.OfFrames(model.Trajectories, options);
            menu.Usual = PlotKind.FreeEnergy;
        }

        menu.Add(PlotKind.Variance, () => ProjectionFigures.Variance([.. ProjectionComponent.Of(model)], options));
        menu.Add(PlotKind.Loading, () => ProjectionFigures.Loadings(model, options));
        return menu;
    }
}
