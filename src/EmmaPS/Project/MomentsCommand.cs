namespace EmmaPS.Commands;

/// <summary>A cmdlet that works on second moments, and takes them or the trajectories to sum them from.</summary>
public abstract class MomentsCommand : GatherCommand<object>
{
    private protected abstract object FromTrajectories(TrajectorySet set, RunContext run);

    private protected abstract object FromCovariance(Covariance covariance, RunContext run);

    /// <summary>The covariance, if it has the lag that the user asked for.</summary>
    private protected static Covariance WithLag(Covariance covariance, TimeValue? lag) => lag is null || covariance.Timing.ToFrames(lag) == covariance.Lag
        ? covariance
        : throw EmmaException.Argument("LagMismatch", $"-Lag is {lag}, but the covariances were summed at a lag of {Phrase.Count(covariance.Lag, "frame")}. Leave out -Lag, or compute them again.");

    private protected sealed override IEnumerable<object> Unpack(object input) => input switch
    {
        Covariance => [input],
        Trajectory or ITrajectorySource => Inputs.Trajectories(input),
        _ => throw Inputs.Wrong(input, "trajectories, from Import-Trajectory or Get-Feature, or the output of Get-Covariance"),
    };

    private protected sealed override void Complete(IReadOnlyList<object> inputs) => WriteObject(Run(run =>
    {
        List<Covariance> parts = [.. inputs.OfType<Covariance>()];
        if (parts.Count == 0) return FromTrajectories(TrajectorySet.Of([.. inputs.Cast<Trajectory>()]), run);
        return parts.Count == inputs.Count
            ? FromCovariance(Covariance.Merge(parts), run)
            : throw EmmaException.Argument("WrongInput", "Both trajectories and covariances came in. Pass the trajectories through Get-Covariance first.");
    }));
}
