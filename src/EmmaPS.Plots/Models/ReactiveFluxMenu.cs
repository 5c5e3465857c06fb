namespace EmmaPS.Plots;

internal sealed class ReactiveFluxMenu : ModelMenu<ReactiveFlux>
{
    public override FigureMenu Of(ReactiveFlux model, FigureOptions options) =>
        new FigureMenu(PlotKind.Flux) { UsualOverFrames = PlotKind.Committor }
            .Add(PlotKind.Flux, () => NetworkFigures.Flux(model, options))
            .Add(PlotKind.Committor, () => Committors(model, options))
            .Add(PlotKind.Pathway, () => Pathways(model, options));

    private static Figure Committors(ReactiveFlux flux, FigureOptions options)
    {
        if (StateSurface.IsOffered(flux.Model, options))
            return StateSurface.Of(flux.Model, options).Committor(flux);
        Committor[] rows = [.. flux.Committors(flux.Confidence, options.Run)];
        return StateFigures.Committors(rows, flux.IsCoarseGrained ? "Set" : "State");
    }

    private static Figure Pathways(ReactiveFlux flux, FigureOptions options)
    {
        int count = options.CountOr(StateFigures.UsualPathways);
        return StateFigures.Pathways([.. flux.Pathways(fraction: 1, count, options.Run)], options);
    }
}
