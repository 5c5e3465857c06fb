namespace EmmaPS;

/// <summary>Free energies are in kT, or in kJ/mol where a temperature is given.</summary>
internal readonly record struct EnergyScale(double? Kelvin)
{
    /// <summary>kJ/(mol K).</summary>
    public const double GasConstant = 0.008314462618;

    public string Unit => Kelvin is null ? "kT" : "kJ/mol";

    /// <summary>−kT ln p. The subtraction keeps p = 1 from giving −0.</summary>
    public double FreeEnergy(double probability) => 0 - (GasConstant * Kelvin ?? 1) * Math.Log(probability);
}
