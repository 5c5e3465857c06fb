namespace EmmaPS.Plots;

/// <summary>The figures of trajectories, which the models that hold trajectories offer too.</summary>
internal static class TrajectoryMenus
{
    public static FigureSource[] All =>
        [
            new ListMenu<Trajectory>(OfFrames, hasColumns: true),
            new ListMenu<DiscreteTrajectory>((labels, _) => OfLabels(labels), hasColumns: true),
        ];

    public static FigureMenu OfFrames(IReadOnlyList<Trajectory> trajectories, FigureOptions options) =>
        new FigureMenu(PlotKind.TimeSeries) { UsualOverFrames = PlotKind.FreeEnergy }
            .Add(PlotKind.TimeSeries, () => TimeSeriesFigures.Columns(trajectories, options))
            .Add(PlotKind.FreeEnergy, () => Landscape.Of(trajectories, options).FreeEnergy())
            .Add(PlotKind.Autocorrelation, () => CurveFigures.Autocorrelations(trajectories, options));

    public static FigureMenu OfLabels(IReadOnlyList<DiscreteTrajectory> labels)
    {
        bool areSets = labels is [{ Producer: ISetsSource }, ..];
        return FigureMenu.Of(PlotKind.TimeSeries, () => TimeSeriesFigures.States(labels, areSets));
    }
}
