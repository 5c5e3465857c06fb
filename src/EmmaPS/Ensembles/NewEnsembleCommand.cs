namespace EmmaPS.Commands;

[Cmdlet(VerbsCommon.New, "Ensemble", DefaultParameterSetName = nameof(PotentialEnergy))]
[OutputType(typeof(ThermodynamicEnsemble))]
public sealed class NewEnsembleCommand : DiscreteCommand
{
    private const string Umbrella = "Umbrella";

    [Parameter(Mandatory = true, ParameterSetName = nameof(PotentialEnergy))]
    public object? PotentialEnergy { get; set; }

    [Parameter(Mandatory = true, ParameterSetName = nameof(BiasEnergy))]
    public object? BiasEnergy { get; set; }

    [Parameter(Mandatory = true, ParameterSetName = Umbrella)]
    public object? Center { get; set; }

    [Parameter(Mandatory = true, ParameterSetName = Umbrella)]
    public object? ForceConstant { get; set; }

    [Parameter(ParameterSetName = Umbrella)]
    [ValidateNotNull]
    public object? Coordinate { get; set; }

    [Parameter(ParameterSetName = Umbrella)]
    [ValidateNotNullOrEmpty]
    [ValidateRange(0.0, double.MaxValue)]
    [NumberArgument]
    public double[]? Period { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string[]? Column { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    [ValidatePositive]
    [NumberArgument]
    public double[]? Temperature { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    [ValidatePositive]
    [NumberArgument]
    public double[]? KT { get; set; }

    [Parameter]
    [ValidateNotNull]
    public object? Index { get; set; }

    [Parameter]
    [ValidateRange(1, int.MaxValue)]
    [WholeNumberArgument]
    public int? DiscontinuityInterval { get; set; }

    /// <summary>MBAR needs no states, so frames that were not clustered come in as unassigned.</summary>
    private protected override IEnumerable<DiscreteTrajectory> Unpack(object input)
    {
        static DiscreteTrajectory WithoutStates(Trajectory frames) =>
            DiscreteTrajectory.Assigned(
                frames,
                [.. Enumerable.Repeat(DiscreteTrajectory.Unassigned, frames.FrameCount)],
                producer: null
            );
        return input is Trajectory or Projection
            ? Inputs.Trajectories(input).Select(WithoutStates)
            : base.Unpack(input);
    }

    private protected override void Complete(IReadOnlyList<DiscreteTrajectory> inputs)
    {
        DiscreteTrajectory.SharedTiming(inputs);
        double[] kts = (KT, Temperature) switch
        {
            ({ } given, null) => given,
            (null, { } kelvin) => [.. kelvin.Select(value => value * EnergyScale.GasConstant)],
            (not null, not null) => throw EmmaException.Argument(
                "ConflictingParameters",
                "Give -Temperature or -KT, not both."
            ),
            _ => throw EmmaException.Argument(
                "MissingParameter",
                "Give either -Temperature in kelvin, for energies in kJ/mol, "
                    + "or -KT in the unit of the energies. For energies that are in kT already, give -KT 1."
            ),
        };
        string parameter = Center is null ? ParameterSetName : nameof(Coordinate);
        var tables = EnsembleInputs.Tables(
            this,
            PotentialEnergy ?? BiasEnergy ?? Coordinate,
            Column,
            inputs,
            parameter
        );
        double[][]? centers = Center is null ? null : Inputs.Rows(Center, nameof(Center));
        double[][]? constants = ForceConstant is null ? null : Inputs.Rows(ForceConstant, nameof(ForceConstant));
        var indices = Index is null ? null : EnsembleInputs.Indices(Index, inputs);
        WriteRows(run =>
        {
            var setup = new EnsembleSetup(
                run.Map("Reading", inputs.Count, i => new SampledRun(inputs[i], tables[i](run))),
                kts,
                indices,
                DiscontinuityInterval
            );
            if (centers is not null)
                return setup.Umbrellas(centers, constants!, Period, run);
            return BiasEnergy is null ? setup.Temperatures() : setup.Tabulated();
        });
    }
}
