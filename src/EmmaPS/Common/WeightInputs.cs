namespace EmmaPS.Commands;

/// <summary>The parameters of a cmdlet that give each frame a weight.</summary>
internal sealed record WeightInputs(object? Weight, object? BiasEnergy, double? Temperature, double? KT)
{
    public bool IsGiven => Weight is not null || BiasEnergy is not null;

    /// <summary>Null if no weights are given.</summary>
    public FrameWeights? For(IReadOnlyList<Trajectory> frames, RunContext run)
    {
        double? kT = ThermalEnergy();
        object? value = Weight ?? BiasEnergy;
        if (value is null)
            return null;
        if (FrameInputs.Trajectories(value) is { } source)
            return FrameWeights.Read(frames, source, kT, run);
        double[][] lists = FrameInputs.NumberLists(value, Weight is null ? "-BiasEnergy" : "-Weight");
        int[] lengths = [.. frames.Select(trajectory => trajectory.FrameCount)];
        return FrameWeights.Of(frames, FrameInputs.Split(lists, lengths) ?? lists, kT);
    }

    /// <summary>For input that has no frames to weight, or weights of its own.</summary>
    public void Refuse(string input, string advice)
    {
        ThermalEnergy();
        if (IsGiven)
            throw Conflict($"-Weight and -BiasEnergy do not apply when {input} come in. {advice}");
    }

    private static EmmaException Conflict(string message) => EmmaException.Argument("ConflictingParameters", message);

    /// <summary>kT in the unit of the bias; null without a bias.</summary>
    private double? ThermalEnergy()
    {
        if (Weight is not null && BiasEnergy is not null)
            throw Conflict("Give -Weight or -BiasEnergy, not both.");
        if (Temperature is not null && KT is not null)
            throw Conflict("Give -Temperature or -KT, not both.");
        double? kT = KT ?? Temperature * EnergyScale.GasConstant;
        if (BiasEnergy is null && kT is not null)
            throw Conflict("-Temperature and -KT turn -BiasEnergy into weights. Give that too, or leave them out.");
        if (BiasEnergy is not null && kT is null)
        {
            throw EmmaException.Argument(
                "MissingParameter",
                "-BiasEnergy needs -Temperature in kelvin, for energies in kJ/mol, or -KT in the unit of the energies."
            );
        }

        return kT;
    }
}
