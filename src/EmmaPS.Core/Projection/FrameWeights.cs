using System.Numerics.Tensors;

namespace EmmaPS;

/// <summary>Where the weights of frames come from.</summary>
public enum FrameWeighting
{
    /// <summary>Every frame counts once.</summary>
    None,

    /// <summary>From -Weight or -BiasEnergy.</summary>
    Given,

    /// <summary>From the drift of the features between the two frames of a pair.</summary>
    Koopman,
}

/// <summary>
/// A weight for each frame of several trajectories: <paramref name="Values"/> × exp(<paramref name="LogScale"/>).
/// </summary>
/// <param name="LogScale">Kept apart, since the exponential of a bias can exceed any double.</param>
internal sealed record FrameWeights(double[][] Values, double LogScale, FrameWeighting Kind = FrameWeighting.Given)
{
    /// <summary>With fewer effective frames, a mean is uncertain by over a tenth of the spread.</summary>
    private const int FewFrames = 100;

    /// <summary>The trajectories that the numbers were read from; null if they were given as lists.</summary>
    public IReadOnlyList<Trajectory>? Source { get; init; }

    /// <summary>If the numbers were bias energies, kT in their unit.</summary>
    public double? KT { get; init; }

    public double Total => Values.Sum(weights => weights.Sum());

    /// <summary>Kish's (Σ w)² / Σ w².</summary>
    public double EffectiveCount => Math.Pow(Total, 2) / Values.Sum(weights => VectorMath.Dot(weights, weights));

    /// <summary>From one trajectory of one column for each of <paramref name="frames"/>.</summary>
    /// <param name="kT">Given if the numbers are bias energies.</param>
    public static FrameWeights Read(
        IReadOnlyList<Trajectory> frames,
        IReadOnlyList<Trajectory> source,
        double? kT,
        RunContext run
    )
    {
        string parameter = ParameterOf(kT);
        RequireOneEach(frames, source.Count, parameter);
        FramePairing.RequireSameOrder(frames, source, parameter);
        foreach (var (own, column) in frames.Zip(source))
        {
            FramePairing.RequireSameFrames(own, column, parameter);
            if (column.Dimension > 1)
            {
                throw EmmaException.Input(
                    "SeveralColumns",
                    $"'{column.Name}' in {parameter} has the columns {Phrase.List(column.ColumnNames)}, "
                        + "but a frame takes one number. Choose it with Import-Trajectory -Column or Select-Feature."
                );
            }
        }

        RequireRoom(frames);
        double[][] numbers = run.Map("Reading weights", source.Count, index => Widen(source[index].ReadColumn(0, run)));
        return Of(frames, numbers, kT) with { Source = source };
    }

    /// <summary>From one list for each of <paramref name="frames"/>. A bias V gives the weight exp(V / kT).</summary>
    public static FrameWeights Of(IReadOnlyList<Trajectory> frames, double[][] numbers, double? kT)
    {
        string parameter = ParameterOf(kT);
        RequireOneEach(frames, numbers.Length, parameter);
        foreach (var (own, list) in frames.Zip(numbers))
        {
            if (list.Length != own.FrameCount)
            {
                throw EmmaException.Input(
                    "LengthMismatch",
                    $"'{own.Name}' has {Phrase.Count(own.FrameCount, "frame")}, but {parameter} has "
                        + $"{Phrase.Count(list.Length, "number")} for it. They must match frame for frame."
                );
            }

            int negative = Array.FindIndex(list, number => number < 0);
            if (kT is null && negative >= 0)
            {
                throw EmmaException.Input(
                    "InvalidWeight",
                    $"The weight of frame {negative} of '{own.Name}' is {list[negative]:G6}, but weights cannot be "
                        + "negative. Give a bias to -BiasEnergy, and logarithms of weights to -BiasEnergy with -KT 1."
                );
            }
        }

        double largest = numbers.SelectMany(list => list).DefaultIfEmpty().Max();
        if (kT is { } energy)
        {
            return new FrameWeights(Each(numbers, bias => Math.Exp((bias - largest) / energy)), largest / energy)
            {
                KT = kT,
            };
        }

        // The frames of one job may all lack weight, and their sums must still add to those of the others.
        return largest > 0
            ? new FrameWeights(Each(numbers, weight => weight / largest), Math.Log(largest))
            : new FrameWeights(numbers, double.MinValue);
    }

    public static void RequireRoom(IReadOnlyList<Trajectory> frames)
    {
        double count = frames.Sum(trajectory => (double)trajectory.FrameCount);
        MemoryBudget.Require(
            2 * sizeof(double) * count,
            $"The weights of {count:N0} frames",
            "Import them with -Stride."
        );
    }

    /// <summary>Refuses weights that leave nothing, and warns if they leave little.</summary>
    public static void RequireEnough(double effectiveCount, long frameCount, RunContext run)
    {
        if (!(effectiveCount > 0))
        {
            throw EmmaException.Input(
                "NoWeight",
                "Every frame that would be used has a weight of 0. Check the weights."
            );
        }

        if (effectiveCount < FewFrames && effectiveCount < frameCount / 10.0)
        {
            run.Warn(
                $"The weights are so uneven that {Phrase.Count(frameCount, "frame")} count as only "
                    + $"{effectiveCount:0.#}. Check the unit of the energies and the temperature, or sample for longer."
            );
        }
    }

    /// <summary>A frame of the greatest weight.</summary>
    public (int Trajectory, int Frame) Heaviest()
    {
        int trajectory = Values.Index().MaxBy(entry => entry.Item.DefaultIfEmpty(double.MinValue).Max()).Index;
        return (trajectory, TensorPrimitives.IndexOfMax<double>(Values[trajectory]));
    }

    private static string ParameterOf(double? kT) => kT is null ? "-Weight" : "-BiasEnergy";

    private static double[] Widen(float[] values) => Array.ConvertAll(values, value => (double)value);

    private static double[][] Each(double[][] lists, Converter<double, double> convert) =>
        Array.ConvertAll(lists, list => Array.ConvertAll(list, convert));

    private static void RequireOneEach(IReadOnlyList<Trajectory> frames, int count, string parameter)
    {
        if (count != frames.Count)
        {
            throw EmmaException.Input(
                "LengthMismatch",
                $"{Phrase.Count(frames.Count, "trajectory", "trajectories")} came in, but {parameter} has numbers "
                    + $"for {count:N0}. It needs them for each, in the same order."
            );
        }
    }
}
