namespace EmmaPS.Plots;

internal sealed class MemoryModelMenu : ModelMenu<MemoryModel>
{
    /// <summary>More curves in pairs cannot be told apart.</summary>
    private const int UsualProcesses = 3;

    private const double Confidence = Interval.DefaultConfidence;

    public override FigureMenu Of(MemoryModel model, FigureOptions options)
    {
        ImpliedTimescale[] Timescales(int usual) =>
            [.. model.Timescales(Math.Min(options.CountOr(usual), model.StateCount - 1), Confidence, options.Run)];

        var menu = MarkovModelMenu.Of(model.LongTimeModel, null, options);
        menu.Usual = PlotKind.Timescale;
        menu.Add(PlotKind.Timescale, () => MemoryFigure.Of(model, Timescales(UsualProcesses)));
        menu.Replace(PlotKind.Spectrum, () => TimescaleFigures.Spectrum(Timescales(model.StateCount)));
        menu.Replace(PlotKind.Eigenvalue, () => TimescaleFigures.Eigenvalues(Timescales(model.StateCount)));
        menu.Replace(PlotKind.ChapmanKolmogorov, () => Test(model, options.Run));
        return menu;
    }

    private static Figure Test(MemoryModel model, RunContext run)
    {
        var points = MemoryTest.Test(
            model,
            [.. MemoryTest.EachState(model.LongTimeModel)],
            null,
            null,
            Confidence,
            run
        );
        return ValidationFigures.ChapmanKolmogorov([
            .. points.Select(point => point.Named(model.LongTimeModel.StateNames)),
        ]);
    }
}
