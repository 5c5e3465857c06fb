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

        if (model.GivenWeights is { } weights)
            menu.Replace(PlotKind.FreeEnergy, () => WeightedSurface(model, weights, options));
        menu.Add(PlotKind.Variance, () => ProjectionFigures.Variance([.. ProjectionComponent.Of(model)], options));
        menu.Add(PlotKind.Loading, () => ProjectionFigures.Loadings(model, options));
        return menu;
    }

    private static Figure WeightedSurface(Projection model, FrameWeights weights, FigureOptions options)
    {
        var frames = options.Trajectories ?? model.Trajectories;
        var paired = FrameWeights.Of(frames, weights.Values, kT: null);
        var surface = new FreeEnergySurface(frames, options.Grid(), paired, options.Run);
        return Landscape.Of(surface, null, options).FreeEnergy();
    }
}
