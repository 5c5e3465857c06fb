using System.Globalization;

namespace EmmaPS;

/// <summary>What the constants of binding rest on.</summary>
public enum BindingMethod
{
    /// <summary>The passage times and populations of the model.</summary>
    Model,

    /// <summary>Events over the time spent waiting for them, where the model does not span the reaction.</summary>
    EventCount,
}

/// <summary>The rates and the standard free energy of binding. One that the data only bound is NaN.</summary>
/// <param name="OnRate">In 1/(M s).</param>
/// <param name="OffRate">In 1/s.</param>
/// <param name="FreeEnergy">Of binding, in kJ/mol at 1 M; negative where binding is favoured.</param>
/// <param name="BindingCount">The passages from free to bound in the trajectories.</param>
/// <param name="Site">The residues that the bound ligand is closest to.</param>
/// <param name="Concentration">Of the ligand, in M.</param>
/// <param name="Temperature">In K.</param>
public sealed record BindingKinetics(
    string Ligand,
    string? Site,
    double OnRate,
    double OnRateLower,
    double OnRateUpper,
    double OffRate,
    double OffRateLower,
    double OffRateUpper,
    double FreeEnergy,
    double FreeEnergyLower,
    double FreeEnergyUpper,
    int BindingCount,
    int UnbindingCount,
    StateList BoundSets,
    StateList FreeSets,
    StateList BoundStates,
    StateList FreeStates,
    int LigandCount,
    double Concentration,
    double Temperature,
    BindingMethod Method
)
{
    /// <summary>The constants with their units and intervals, or their bounds, as lines of text.</summary>
    public string Describe()
    {
        string events = $"{Phrase.Count(BindingCount, "binding")}, {Phrase.Count(UnbindingCount, "unbinding")}";
        string basis = Method == BindingMethod.Model ? "the model" : "the events alone";
        string[] lines =
        [
            $"Ligand      {Ligand} at {Phrase.Number(1000 * Concentration)} mM and {Temperature:G5} K",
            $"Bound       {Place(BoundSets, BoundStates)}" + (Site is null ? "" : $", at {Site}"),
            $"Free        {Place(FreeSets, FreeStates)}",
            $"Events      {events}; the constants are from {basis}",
            $"OnRate      {Constant(OnRate, OnRateLower, OnRateUpper, "0.0e0", "1/(M s)")}",
            $"OffRate     {Constant(OffRate, OffRateLower, OffRateUpper, "0.0e0", "1/s")}",
            $"FreeEnergy  {Constant(FreeEnergy, FreeEnergyLower, FreeEnergyUpper, "0.0", "kJ/mol")}",
        ];
        return string.Join(Environment.NewLine, lines);
    }

    /// <summary>Such as "1.2e8 1/(M s) (4.0e7 to 2.6e8)" or "below 3.1e6 1/s".</summary>
    internal static string Constant(double value, double lower, double upper, string format, string unit)
    {
        string Text(double number) => number.ToString(format, CultureInfo.InvariantCulture);
        if (!double.IsNaN(value))
            return $"{Text(value)} {unit} ({Text(lower)} to {Text(upper)})";
        if (double.IsFinite(upper))
            return $"below {Text(upper)} {unit}";
        return double.IsFinite(lower) && lower != 0 ? $"above {Text(lower)} {unit}" : "undetermined";
    }

    private static string Place(StateList sets, StateList states) =>
        sets.Count > 0 ? $"set {Phrase.List(sets)}" : $"state {Phrase.List(states)}";
}

internal sealed record BindingOptions
{
    public const double DefaultTemperature = 300;

    /// <summary>A selection; by default the ligand is found.</summary>
    public string? Ligand { get; init; }

    public double Temperature { get; init; } = DefaultTemperature;

    /// <summary>In M; by default from the box.</summary>
    public double? Concentration { get; init; }

    public double ContactCutoff { get; init; } = LigandPlaces.DefaultCutoff;

    public int[]? BoundSets { get; init; }

    public int[]? FreeSets { get; init; }

    public double Confidence { get; init; } = Interval.DefaultConfidence;

    /// <summary>Stand in for those behind the states, frame for frame.</summary>
    public IReadOnlyList<Trajectory>? Coordinates { get; init; }
}
