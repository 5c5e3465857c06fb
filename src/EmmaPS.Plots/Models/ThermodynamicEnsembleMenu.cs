namespace EmmaPS.Plots;

internal sealed class ThermodynamicEnsembleMenu : ModelMenu<ThermodynamicEnsemble>
{
    public override FigureMenu Of(ThermodynamicEnsemble model, FigureOptions options)
    {
        Trajectory[] frames = [.. model.DiscreteTrajectories.Select(labels => labels.Source).OfType<Trajectory>()];
        return model.HasStates || frames.Length == 0
            ? TrajectoryMenus.OfLabels(model.DiscreteTrajectories)
            : TrajectoryMenus.OfFrames(frames, options);
    }
}
