namespace EmmaPS.Plots;

internal sealed class ThermodynamicEnsembleMenu : ModelMenu<ThermodynamicEnsemble>
{
    public override FigureMenu Of(ThermodynamicEnsemble model, FigureOptions options) =>
        TrajectoryMenus.OfLabels(model.DiscreteTrajectories);
}
