using System.Collections.Concurrent;

namespace EmmaPS;

/// <summary>
/// An irreducible row-stochastic matrix with its stationary distribution. States are positions and times are steps.
/// </summary>
internal sealed class MarkovChain
{
    private double[]? slowestMode;

    public MarkovChain(SparseMatrix matrix, double[] stationary, bool isReversible)
    {
        Matrix = matrix;
        Stationary = stationary;
        IsReversible = isReversible;
        if (!stationary.All(double.IsNormal))
        {
            throw EmmaException.Limit(
                "ProbabilityUnderflow",
                "The stationary probabilities span more than 300 orders of magnitude, "
                    + "which a double cannot hold. "
                    + Advice.Of($"Leave out the rarest states with {Option.State}.", $"Leave out the rarest states.")
            );
        }
    }

    public SparseMatrix Matrix { get; }

    public double[] Stationary { get; }

    public bool IsReversible { get; }

    public int Size => Matrix.Size;

    /// <summary>
    /// What <see cref="LeadingModes"/> has found. Only the same question gets a kept answer, so no digit depends on
    /// what was asked before.
    /// </summary>
    public ConcurrentDictionary<(int Count, SpectrumOrder Order), List<EigenMode>> SolvedModes =>
        field ??= new(concurrencyLevel: 1, capacity: 1);

    /// <summary>The chain whose equilibrium flows πᵢ pᵢⱼ are proportional to a symmetric matrix.</summary>
    public static MarkovChain FromFlows(SparseMatrix flows) =>
        new(flows.NormalizeRows(), VectorMath.ToDistribution(flows.RowSums()), isReversible: true);

    /// <summary>Solves for the stationary distribution, and finds out whether detailed balance holds.</summary>
    public static MarkovChain FromMatrix(SparseMatrix matrix, RunContext run)
    {
        var (stationary, isReversible) = StationarySolver.Solve(matrix, run);
        return new MarkovChain(matrix, stationary, isReversible);
    }

    /// <summary>πᵢ pᵢⱼ.</summary>
    public SparseMatrix Flows() => Matrix.ScaleBothSides(Stationary, null);

    /// <summary>
    /// The real part of the right eigenvector of the most metastable process. It is solved once; do not change it.
    /// </summary>
    public double[] SlowestMode(RunContext run) =>
        slowestMode ??= [.. new Spectrum(this, 2, run, SpectrumOrder.RealPart).Right[1].Select(value => value.Real)];

    public double Population(int[] states) => states.Sum(state => Stationary[state]);

    /// <summary>1 on the given states and 0 elsewhere.</summary>
    public double[] Indicator(int[] states)
    {
        var indicator = new double[Size];
        foreach (int state in states)
            indicator[state] = 1;
        return indicator;
    }

    /// <summary>All states but the given ones, ascending.</summary>
    public int[] Complement(IEnumerable<int> states) => [.. Enumerable.Range(0, Size).Except(states)];

    /// <summary>
    /// The mean length of a stay in each state, 1 / (1 − pᵢᵢ). NaN for a state with no known way out to the others.
    /// </summary>
    public double[] StateLifetimes() =>
        [.. Matrix.WithoutDiagonal().RowSums().Select(leaving => leaving == 0 && Size > 1 ? double.NaN : 1 / leaving)];

    /// <summary>The mean length of a stay in a set at equilibrium: its population over the flow out of it.</summary>
    public double Lifetime(int[] states)
    {
        double[] leaving = Matrix.Multiply(Indicator(Complement(states)));
        return Population(states) / states.Sum(state => Stationary[state] * leaving[state]);
    }

    /// <summary>
    /// The mean number of steps from each state to its first arrival in <paramref name="targets"/>: m = 1 + P m outside
    /// them.
    /// </summary>
    public double[] PassageSteps(int[] targets, RunContext run)
    {
        int[] interior = Complement(targets);
        double[] solved = ChainSolver
            .Absorbing(Flows(), interior, IsReversible, run)
            .SolveOnce([.. interior.Select(state => Stationary[state])]);
        var steps = new double[Size];
        foreach (var (i, state) in interior.Index())
            steps[state] = solved[i];
        return steps;
    }

    /// <summary>The mean of per-state values over a set, weighted by the stationary distribution.</summary>
    public double Average(double[] values, int[] states) =>
        states.Sum(state => Stationary[state] * values[state]) / Population(states);
}
