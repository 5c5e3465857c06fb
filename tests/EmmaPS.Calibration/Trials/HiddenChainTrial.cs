using MathNet.Numerics.LinearAlgebra;

namespace EmmaPS.Calibration;

/// <summary>
/// States in a row, each of which shows a bell curve of labels. The centres of neighbours are three labels apart.
/// </summary>
/// <param name="Flows">The share of all frames that jump from each state to the next, and as many back.</param>
/// <param name="Spread">
/// The width of the bell curves, in labels. At 1.5, a third of two neighbours' curves overlap.
/// </param>
internal sealed record HiddenChainTrial(string Name, int Lag, double[] Populations, double[] Flows, double Spread)
    : HiddenTrial(Name, Lag)
{
    private const int LabelsPerState = 3;

    public int RunCount { get; init; } = 2;

    public required int RunLength { get; init; }

    /// <summary>The probability that a run starts in each state; the populations by default.</summary>
    public double[]? Starts { get; init; }

    public override HiddenRun Run(int seed)
    {
        var (data, transitionCount) = Simulate(seed);
        var transitions = Transitions();
        double second = transitions.Evd().EigenValues.Select(value => value.Real).OrderDescending().ElementAt(1);
        int last = Populations.Length - 1;
        double forward = PassageTime(transitions, 0, last);
        double backward = PassageTime(transitions, last, 0);
        return Judge(
            data,
            transitionCount,
            new(-1 / Math.Log(second), Populations, forward, backward, Outputs()),
            seed
        );
    }

    public (DiscreteTrajectory[] Data, int TransitionCount) Simulate(int seed)
    {
        var random = new RandomStream(seed, stream: -7);
        double[][] moves = Transitions().ToRowArrays();
        double[][] outputs = Outputs();
        var jumps = new int[Populations.Length];
        var data = new DiscreteTrajectory[RunCount];
        for (int run = 0; run < RunCount; run++)
        {
            var labels = new int[RunLength];
            int state = Draw(Starts ?? Populations, random);
            for (int frame = 0; frame < RunLength; frame++)
            {
                labels[frame] = Draw(outputs[state], random);
                int next = Draw(moves[state], random);
                if (next != state)
                {
                    jumps[state]++;
                    jumps[next]++;
                }

                state = next;
            }

            data[run] = new DiscreteTrajectory(Name, labels, Timing.Frames);
        }

        return (data, jumps.Min());
    }

    private static int Draw(double[] probabilities, RandomStream random)
    {
        double left = random.NextDouble();
        for (int i = 0; i < probabilities.Length - 1; i++)
        {
            left -= probabilities[i];
            if (left < 0)
                return i;
        }

        return probabilities.Length - 1;
    }

    /// <summary>m = lag + Pˡᵃᵍ m outside the target.</summary>
    private double PassageTime(Matrix<double> transitions, int from, int to)
    {
        var outside = transitions.Power(Lag).RemoveRow(to).RemoveColumn(to);
        var system = Matrix<double>.Build.DenseIdentity(outside.RowCount) - outside;
        return system.Solve(Vector<double>.Build.Dense(outside.RowCount, Lag))[from < to ? from : from - 1];
    }

    private Matrix<double> Transitions()
    {
        var matrix = Matrix<double>.Build.Dense(Populations.Length, Populations.Length, (from, to) =>
            Math.Abs(from - to) == 1 ? Flows[Math.Min(from, to)] / Populations[from] : 0
        );
        matrix.SetDiagonal(1 - matrix.RowSums());
        return matrix;
    }

    private double[][] Outputs()
    {
        double[] Bell(int state)
        {
            double center = LabelsPerState * state + 1;
            var labels = Enumerable.Range(0, LabelsPerState * Populations.Length);
            return VectorMath.ToDistribution(
                labels.Select(label => Math.Exp(-Math.Pow((label - center) / Spread, 2) / 2))
            );
        }

        return [.. Enumerable.Range(0, Populations.Length).Select(Bell)];
    }
}
