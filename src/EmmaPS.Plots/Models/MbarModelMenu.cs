namespace EmmaPS.Plots;

internal sealed class MbarModelMenu : ModelMenu<MbarModel>
{
    public override FigureMenu Of(MbarModel model, FigureOptions options) =>
        FigureMenu
            .Of(PlotKind.Overlap, () => EnsembleFigures.Overlap(model))
            .Add(PlotKind.FreeEnergy, () =>
                EnsembleFigures.FreeEnergies([.. model.Rows(Interval.DefaultConfidence, options.Run)])
            );
}
