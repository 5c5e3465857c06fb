namespace EmmaPS.Plots;

internal sealed class TramModelMenu : ModelMenu<TramModel>
{
    public override FigureMenu Of(TramModel model, FigureOptions options) =>
        FigureMenu.Of(PlotKind.FreeEnergy, () => EnsembleFigures.Profiles(model, options));
}
