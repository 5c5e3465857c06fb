namespace EmmaPS.Commands;

[Cmdlet(VerbsCommon.Get, "FreeEnergySurface")]
[OutputType(typeof(FreeEnergyBin))]
public sealed class GetFreeEnergySurfaceCommand : LabelledFramesCommand
{
    private readonly List<Trajectory> trajectories = [];
    private readonly List<DiscreteTrajectory> labels = [];
    private readonly List<Projection> weighted = [];
    private bool answered;

    [Parameter]
    [ValidateCount(1, 2)]
    [ValidateNotNullOrEmpty]
    public string[]? Column { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    [ValidateRange(1, int.MaxValue)]
    [WholeNumberArgument]
    public int[] BinCount { get; set; } = [SurfaceGrid.DefaultBinCount];

    [Parameter]
    [ValidateNotNullOrEmpty]
    [NumberArgument]
    public double[]? Minimum { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    [NumberArgument]
    public double[]? Maximum { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    [ValidateRange(0.0, float.MaxValue)]
    [NumberArgument]
    public double[]? Period { get; set; }

    [Parameter]
    [ValidatePositive]
    [NumberArgument]
    public double? Temperature { get; set; }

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
    public SwitchParameter Raw { get; set; }

    [Parameter]
    [ValidateConfidence]
    [NumberArgument]
    public double Confidence { get; set; } = Interval.DefaultConfidence;

    private SurfaceGrid Grid =>
        new()
        {
            Columns = Column,
            BinCount = BinCount,
            Minimum = Minimum,
            Maximum = Maximum,
            Period = Period,
        };

    /// <summary>-Temperature also sets the unit of the result, so it may stand without a bias or beside -KT.</summary>
    private WeightInputs Weights =>
        new(Weight, BiasEnergy, BiasEnergy is not null && KT is null ? Temperature : null, KT);

    private protected override void Answer(object input)
    {
        if (input is not (EmmaPS.Trajectory or Projection))
            Weights.Refuse("models or states", "Pipe the trajectories instead.");
        if (input is Projection { GivenWeights: not null } projection)
            weighted.Add(projection);
        if (input is MbarModel mbar)
        {
            answered = true;
            if (Raw || DiscreteTrajectory is not null)
            {
                throw EmmaException.Argument(
                    "ConflictingParameters",
                    "-Raw and -DiscreteTrajectory do not apply to a model from Invoke-Mbar. Leave them out."
                );
            }

            var energy = new EnergyScale(Temperature);
            WriteRows(run =>
                MbarQueries.Surface(mbar, mbar.Choose(Ensemble), GivenFrames, Grid, energy, Confidence, run)
            );
        }
        else if (input is IModelSource or IEnsembleSource)
        {
            answered = true;
            Write(
                run => new FreeEnergySurface(FramesOf(EquilibriumOf(input)), Raw, Grid, run),
                ModelInputs.SetsIfAny(input)
            );
        }
        else if (input is EmmaPS.DiscreteTrajectory or IDiscreteSource)
        {
            labels.AddRange(Inputs.DiscreteTrajectories(input));
        }
        else if (input is EmmaPS.Trajectory or ITrajectorySource)
        {
            trajectories.AddRange(Inputs.Trajectories(input));
        }
        else
        {
            throw Inputs.Wrong(input, "trajectories, a projection, a clustering, a Markov model or metastable sets");
        }
    }

    private protected override void End()
    {
        if (labels.DistinctBy(trajectory => trajectory.Condition).Skip(1).Any())
        {
            WriteWarning(
                "The ensembles differ in temperature or bias, so their joint histogram is the free energy of "
                    + "none. For that, pipe them through Invoke-Tram and give -Ensemble."
            );
        }

        if (labels.Count > 0)
            Write(run => new FreeEnergySurface(FramesOf(labels), raw: true, Grid, run));
        if (trajectories.Count == 0 && (answered || labels.Count > 0))
            return;
        if (trajectories.Count > 0)
            Refuse("trajectories", nameof(Trajectory), nameof(DiscreteTrajectory));
        Write(run =>
            WeightsOfFrames(run) is { } weights
                ? new FreeEnergySurface(trajectories, Grid, weights, run)
                : new FreeEnergySurface(trajectories, Grid, run)
        );
    }

    /// <summary>The given weights, or else those that a projection was fitted with.</summary>
    private FrameWeights? WeightsOfFrames(RunContext run)
    {
        if (Raw && Weights.IsGiven)
        {
            throw EmmaException.Argument(
                "ConflictingParameters",
                "-Raw counts every frame once. Leave out either it or the weights."
            );
        }

        var given = Weights.For(trajectories, run);
        if (given is not null || Raw || weighted.Count == 0)
            return given;
        return weighted[0].Trajectories.Count == trajectories.Count
            ? weighted[0].GivenWeights
            : throw EmmaException.Argument(
                "WeightMismatch",
                "A projection with weights came in beside other frames. "
                    + "Give the weights of all with -Weight, or use -Raw."
            );
    }

    private void Write(Func<RunContext, FreeEnergySurface> surface, MetastableSets? sets = null) =>
        WriteRows(run => surface(run).Rows(sets, new EnergyScale(Temperature), Confidence, run));
}
