namespace EmmaPS.Plots;

internal sealed class CountMatrixMenu : ModelMenu<CountMatrix>
{
    public override bool HasColumns => false;

    public override FigureMenu Of(CountMatrix model, FigureOptions options) =>
        FigureMenu.Of(PlotKind.Matrix, () => MatrixFigures.Counts([.. model.Transitions()]));
}
