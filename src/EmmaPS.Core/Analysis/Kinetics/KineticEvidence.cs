namespace EmmaPS;

/// <summary>What an analysis has measured on a model that has a slow process.</summary>
/// <param name="Plateau">Of the leading process.</param>
/// <param name="SetPassages">One per set.</param>
internal sealed record KineticEvidence(
    LeadingProcesses Processes,
    TimescalePlateau Plateau,
    SetChoice Sets,
    Passages[] SetPassages
)
{
    /// <summary>The lag that the analysis takes when none is given, in frames. No advice names another.</summary>
    public required int BestLag { get; init; }

    /// <summary>False if the sets were only tried, and found to be parts of one basin.</summary>
    public required bool KeepsSets { get; init; }

    /// <summary>In standard errors.</summary>
    public required double PopulationBias { get; init; }

    public required StaySpread StaySpread { get; init; }

    public required MetastableSet[] SetRows { get; init; }

    public int Lag => Processes.Model.Lag;

    /// <summary>The number of the process that the lag is judged by.</summary>
    public int Leading => Plateau.Process.Number;

    /// <summary>The numbers of the processes between the sets, and at least up to the leading one.</summary>
    public IEnumerable<int> Between => Enumerable.Range(2, Math.Max(Leading, KeepsSets ? Sets.Sets.SetCount : 2) - 1);

    /// <summary>Those of them that were seen too seldom for a rate.</summary>
    public int[] SeldomSeen => [.. Between.Where(process => !Processes.PassagesOf(process).AreEnough)];

    /// <summary>
    /// The share by which the lag leaves the leading timescale too short, where that matters beside its error.
    /// </summary>
    public double LagBias
    {
        get
        {
            double bias = Plateau.IsLevel(Lag) ? Plateau.RemainingBias(Lag) : 0;
            return bias > LagChoice.HarmlessBias * Plateau.RelativeError(Lag) ? bias : 0;
        }
    }
}
