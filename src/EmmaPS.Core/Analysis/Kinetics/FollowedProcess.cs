namespace EmmaPS;

/// <summary>The timescale of one process at each lag of a scan.</summary>
/// <param name="number">2 for the slowest process.</param>
/// <param name="reference">The model in which the process has that number; not needed for the slowest.</param>
internal sealed class FollowedProcess(LagScan scan, int number, MarkovModel? reference, RunContext run)
{
    /// <summary>At another lag, the process is looked for this many ranks further down.</summary>
    private const int SpareRanks = 3;

    private readonly Dictionary<int, double> timescales = [];

    public int Number => number;

    public string Name => $"t{number}";

    private double[] ReferenceMode => field ??= Modes(reference!, number).Vectors[number - 1];

    /// <summary>In frames; 0 at a lag that gives no model.</summary>
    public double At(int lag)
    {
        if (!timescales.TryGetValue(lag, out double timescale))
        {
            timescale = scan.At(lag) is { } model ? lag * LagsIn(model) : 0;
            timescales[lag] = timescale;
        }

        return timescale;
    }

    /// <summary>
    /// The rarely seen processes above this one come and go with the lag, so it is known by its eigenvector and not by
    /// its rank.
    /// </summary>
    private double LagsIn(MarkovModel model)
    {
        if (number == 2)
            return SpectralGap.Timescale(new Spectrum(model.Chain, 2, run, SpectrumOrder.RealPart).Values[1]);
        double[] known =
        [
            .. model
                .States.Select(reference!.Index.PositionOf)
                .Select(position => position < 0 ? 0 : ReferenceMode[position]),
        ];
        double[] weighted = [.. known.Zip(model.Chain.Stationary, (value, weight) => value * weight)];
        var (spectrum, vectors) = Modes(model, number + SpareRanks);
        int nearest = Enumerable
            .Range(1, vectors.Length - 1)
            .MaxBy(rank => Math.Abs(VectorMath.Dot(vectors[rank], weighted)));
        return SpectralGap.Timescale(spectrum.Values[nearest]);
    }

    private (Spectrum Spectrum, double[][] Vectors) Modes(MarkovModel model, int count)
    {
        var spectrum = new Spectrum(model.Chain, count, run, SpectrumOrder.RealPart);
        return (spectrum, [.. spectrum.Right.Select(vector => Array.ConvertAll(vector, value => value.Real))]);
    }
}
