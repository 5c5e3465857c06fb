namespace EmmaPS;

/// <summary>
/// What sets an ensemble apart: the reduced energy b that it gives to a frame, whose weight there is exp(−b).
/// </summary>
/// <param name="KT">In the unit of the energies.</param>
internal abstract record EnsembleBias(double KT)
{
    /// <summary>What a frame's numbers are. Ensembles can be combined only if they agree on it.</summary>
    public abstract string Kind { get; }

    /// <summary>Tells biases of one kind apart.</summary>
    public abstract string Description { get; }

    public abstract double Of(ReadOnlySpan<double> frame);
}

/// <summary>b = U / kT, for frames that hold the potential energy.</summary>
internal sealed record TemperatureBias(double KT) : EnsembleBias(KT)
{
    public override string Kind => "temperatures";

    public override string Description => $"kT {KT:G10}";

    public override double Of(ReadOnlySpan<double> frame) => frame[0] / KT;
}

/// <summary>b = Σ ½ k (x − centre)² / kT, for frames that hold the restrained coordinates.</summary>
/// <param name="Period">0 for a coordinate that is not periodic.</param>
internal sealed record UmbrellaBias(double KT, double[] Center, double[] ForceConstant, double[] Period)
    : EnsembleBias(KT)
{
    /// <summary>Without the potential energy, frames cannot be carried from one temperature to another.</summary>
    public override string Kind => $"umbrellas at kT {KT:G6}";

    public override string Description => $"centre {Text(Center)}, k {Text(ForceConstant)}";

    public override double Of(ReadOnlySpan<double> frame)
    {
        double twiceEnergy = 0;
        for (int axis = 0; axis < frame.Length; axis++)
        {
            double distance = frame[axis] - Center[axis];
            if (Period[axis] > 0)
                distance -= Period[axis] * Math.Round(distance / Period[axis]);
            twiceEnergy += ForceConstant[axis] * distance * distance;
        }

        return twiceEnergy / (2 * KT);
    }

    private static string Text(double[] values) => string.Join(' ', values.Select(value => $"{value:G10}"));
}

/// <summary>For frames that hold their bias energy in every ensemble.</summary>
internal sealed record TabulatedBias(double KT, int Column) : EnsembleBias(KT)
{
    public override string Kind => "bias energies";

    public override string Description => $"bias column {Column + 1}";

    public override double Of(ReadOnlySpan<double> frame) => frame[Column] / KT;
}

/// <summary>The system that umbrellas or bias energies were added to.</summary>
internal sealed record NoBias(double KT) : EnsembleBias(KT)
{
    public override string Kind => "no bias";

    public override string Description => "unbiased";

    public override double Of(ReadOnlySpan<double> frame) => 0;
}
