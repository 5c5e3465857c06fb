namespace EmmaPS.Commands;

/// <summary>A cmdlet that works on second moments, and takes them or the trajectories to sum them from.</summary>
public abstract class MomentsCommand : GatherCommand<Trajectory>
{
    private readonly HashSet<ColumnSet> summedColumns = [];
    private Covariance? sum;
    private int summed;

    [Parameter]
    [ValidateRange(1, long.MaxValue)]
    [WholeNumberArgument]
    public override long? MemoryLimit { get; set; }

    [Parameter]
    [ValidateNotNull]
    public object? Weight { get; set; }

    [Parameter]
    [ValidateNotNull]
    public object? BiasEnergy { get; set; }

    [Parameter]
    [ValidatePositive]
    [NumberArgument]
    public double? KT { get; set; }

    [Parameter]
    [ValidatePositive]
    [NumberArgument]
    public double? Temperature { get; set; }

    private protected WeightInputs Weights => new(Weight, BiasEnergy, Temperature, KT);

    private protected abstract object FromTrajectories(TrajectorySet set, RunContext run);

    private protected abstract object FromCovariance(Covariance covariance, RunContext run);

    /// <summary>The covariance, if it has the lag that the user asked for.</summary>
    private protected static Covariance WithLag(Covariance covariance, TimeValue? lag) =>
        lag is null || covariance.Timing.ToFrames(lag) == covariance.Lag
            ? covariance
            : throw EmmaException.Argument(
                "LagMismatch",
                $"-Lag is {lag}, but the covariances were summed at a lag of "
                    + $"{Phrase.Count(covariance.Lag, "frame")}. Leave out -Lag, or compute them again."
            );

    private protected sealed override IEnumerable<Trajectory> Unpack(object input)
    {
        if (input is Trajectory or ITrajectorySource)
            return Inputs.Trajectories(input);
        var part = Inputs.As<Covariance>(
            input,
            "trajectories, from Import-Trajectory or Get-Feature, or the output of Get-Covariance"
        );

        // Added as they come, so that the matrices of a thousand shards are never in memory together.
        sum = sum is null ? part : Run(_ => Covariance.Merge([sum, part], summed - 1));
        summedColumns.Add(part.Columns);
        summed++;
        return [];
    }

    private protected sealed override void Complete(IReadOnlyList<Trajectory> inputs) =>
        WriteObject(
            Run(run =>
            {
                Inputs.WarnOfRawCoordinates(inputs, run);
                ResidueVariants.Warn(summedColumns, run);
                if (sum is null)
                    return FromTrajectories(TrajectorySet.Of(inputs), run);
                Weights.Refuse("covariances", "Give them to Get-Covariance, with the trajectories.");
                return inputs.Count == 0
                    ? FromCovariance(sum, run)
                    : throw EmmaException.Argument(
                        "MixedInput",
                        "Both trajectories and covariances came in. Pass the trajectories through Get-Covariance first."
                    );
            }),
            enumerateCollection: true
        );
}
