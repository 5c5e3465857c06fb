using System.Collections.ObjectModel;

namespace EmmaPS.Commands;

[Cmdlet(VerbsLifecycle.Invoke, "Bootstrap")]
[OutputType(typeof(BootstrapEstimate))]
public sealed class InvokeBootstrapCommand : EmmaCommand
{
    private readonly List<object> trajectories = [];

    [Parameter]
    [ValidateRange(1, long.MaxValue)]
    [WholeNumberArgument]
    public override long? MemoryLimit { get; set; }

    [Parameter(Mandatory = true, ValueFromPipeline = true)]
    [AllowNull]
    public PSObject[] InputObject { get; set; } = [];

    [Parameter(Mandatory = true, Position = 0)]
    public ScriptBlock? ScriptBlock { get; set; }

    [Parameter]
    [ValidateRange(2, int.MaxValue)]
    [WholeNumberArgument]
    public int SampleCount { get; set; } = 200;

    [Parameter]
    [TimeArgument]
    public TimeValue? BlockLength { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string[]? Property { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string[]? Key { get; set; }

    [Parameter]
    [ValidateConfidence]
    [NumberArgument]
    public double Confidence { get; set; } = Interval.DefaultConfidence;

    [Parameter]
    [WholeNumberArgument]
    public int? Seed { get; set; }

    private protected override void Receive()
    {
        foreach (object input in InputObject.Select(item => item.BaseObject))
        {
            if (input is ThermodynamicEnsemble or IEnsembleSource)
            {
                throw EmmaException.Argument(
                    "WrongInput",
                    "Ensembles cannot be resampled: a resample holds only trajectories, "
                        + "without the energies and biases that Invoke-Tram needs. "
                        + "For a plain Markov model of one ensemble, pipe its trajectories, "
                        + "such as $ensembles[0].DiscreteTrajectories."
                );
            }

            this.WarnOfLumpedStates(input);

            // The first input decides whether the trajectories are discrete.
            bool discrete = (trajectories.FirstOrDefault() ?? input) is DiscreteTrajectory or IDiscreteSource;
            trajectories.AddRange(discrete ? Inputs.DiscreteTrajectories(input) : Inputs.Trajectories(input));
        }
    }

    private protected override void End()
    {
        var units = Run(Units);
        var reader = new StatisticReader(Property, Key);
        var whole = reader.Read(Evaluate([.. trajectories], quiet: false));
        if (whole.Count == 0)
        {
            throw EmmaException.Argument(
                "NoStatistic",
                "The script block returned no number. It gets the trajectories as $_, and returns numbers or rows."
            );
        }

        int seed = RandomStream.SeedOrNew(Seed);
        List<IReadOnlyDictionary<(string, string), double>> resamples = [];
        List<string> failures = [];
        var progress = new ProgressRecord(GetHashCode() & int.MaxValue, MyInvocation.MyCommand.Name, "Resampling");
        for (int sample = 0; sample < SampleCount; sample++)
        {
            Stopped.ThrowIfCancellationRequested();
            progress.PercentComplete = (int)(100L * sample / SampleCount);
            WriteProgress(progress);
            try
            {
                object[] drawn = Bootstrap.Draw(units, seed, sample);
                resamples.Add(Determinacy.KeepingAllNumbers(() => reader.Read(Evaluate(drawn, quiet: true))));
            }
            catch (RuntimeException failure) when (failure.InnerException is EmmaException cause)
            {
                // A resample can lack a state or a transition that the statistic needs.
                failures.Add(cause.Message);
            }
        }

        progress.RecordType = ProgressRecordType.Completed;
        WriteProgress(progress);
        if (failures.Count > 0)
        {
            string report =
                $"The statistic failed on {failures.Count} of {SampleCount} resamples. The first error was: "
                + $"{failures[0]}";
            WriteWarning(
                failures.Count <= resamples.Count
                    ? $"{report} The intervals leave these out, and are too narrow."
                    : throw EmmaException.Input("ResamplesFailed", report)
            );
        }

        WriteRows(run => Bootstrap.Summarize(whole, resamples, Confidence, seed, run));
    }

    private List<object> Units(RunContext run)
    {
        List<object> Cut<T>(List<T> all, Timing timing, Func<T, int> frameCount, Func<T, FrameRange, object> slice) =>
            [
                .. Bootstrap
                    .Units([.. all.Select(frameCount)], BlockLength is null ? null : timing.ToFrames(BlockLength), run)
                    .Select(unit =>
                        unit.Range.Count == frameCount(all[unit.Trajectory])
                            ? all[unit.Trajectory]!
                            : slice(all[unit.Trajectory], unit.Range)
                    ),
            ];

        if (trajectories.OfType<DiscreteTrajectory>().ToList() is { Count: > 0 } discrete)
        {
            return Cut(
                discrete,
                DiscreteTrajectory.SharedTiming(discrete),
                trajectory => trajectory.FrameCount,
                (trajectory, range) => trajectory.Thin(range)
            );
        }

        var set = TrajectorySet.Of([.. trajectories.Cast<Trajectory>()]);
        set.Keep(run);
        return Cut(
            [.. set.Trajectories],
            set.Timing,
            trajectory => trajectory.FrameCount,
            (trajectory, range) => trajectory.Thin(range)
        );
    }

    private Collection<PSObject> Evaluate(object[] data, bool quiet)
    {
        List<PSVariable> variables =
        [
            new("_", data),
            new("input", data),
            new("ErrorActionPreference", ActionPreference.Stop),
        ];
        if (quiet)
        {
            variables.AddRange(
                new PSVariable("WarningPreference", ActionPreference.SilentlyContinue),
                new PSVariable("VerbosePreference", ActionPreference.SilentlyContinue)
            );
        }

        return ScriptBlock!.InvokeWithContext(null, variables, [data]);
    }
}
