namespace EmmaPS;

/// <summary>
/// Frames from several ensembles that stand for a model's equilibrium. Within a state they differ in weight.
/// </summary>
/// <param name="Shares">Gives each frame's weight, by trajectory, with a mean of 1 in every state.</param>
internal sealed record ReweightedFrames(IReadOnlyList<DiscreteTrajectory> Labels, Func<double[][]> Shares);
