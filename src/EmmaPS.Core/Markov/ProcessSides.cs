namespace EmmaPS;

/// <summary>The two sides of a slow process, and how far each state has come from the one to the other.</summary>
internal sealed class ProcessSides
{
    /// <summary>A state or frame is clearly on one side within this share of the way.</summary>
    public const double CoreWidth = 0.25;

    /// <param name="mode">The right eigenvector of the process.</param>
    public ProcessSides(MarkovChain chain, double[] mode)
    {
        Negative = [.. Enumerable.Range(0, chain.Size).Where(state => mode[state] < 0)];
        Positive = chain.Complement(Negative);

        // Σ π ψ² / Σ π ψ, which the many states near 0 do not pull away from a rare basin.
        double[] squares = Array.ConvertAll(mode, value => value * value);
        double low = chain.Average(squares, Negative) / chain.Average(mode, Negative);
        double high = chain.Average(squares, Positive) / chain.Average(mode, Positive);
        Progress = Array.ConvertAll(mode, value => Math.Clamp((value - low) / (high - low), 0, 1));
    }

    public int[] Negative { get; }

    public int[] Positive { get; }

    /// <summary>
    /// For each state: 0 up to the typical value of the negative side, and 1 from that of the positive side on.
    /// </summary>
    public double[] Progress { get; }

    /// <summary>The sides of the process at a position of the spectrum, where 1 is the slowest.</summary>
    public static ProcessSides Of(MarkovChain chain, Spectrum spectrum, int position)
    {
        // A complex pair stands for two real vectors.
        bool isSecondOfPair = spectrum.Values[position].Imaginary < 0;
        return new(chain, [.. spectrum.Right[position].Select(value => isSecondOfPair ? value.Imaginary : value.Real)]);
    }
}
