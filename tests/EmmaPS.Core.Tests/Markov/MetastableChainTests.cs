using System.Numerics;

namespace EmmaPS.Tests;

/// <summary>
/// Four copies of a well-mixed chain in a row, linked state by state with ε, 3ε and 10ε. The number of the copy is a
/// Markov chain of its own, so every slow quantity is that of four states.
/// </summary>
public class MetastableChainTests
{
    private static readonly double[] Links = [1, 3, 10];

    public static TheoryData<int, double, bool> Cases =>
        new()
        {
            { 5, 1e-12, true },
            { 5, 1e-15, false },
            { 100, 1e-13, true },
            { 100, 1e-12, false },
            { 1200, 1e-8, true },
            { 1200, 1e-10, true },
            { 1200, 1e-14, true },
            { 1200, 1e-9, false },
            { 1200, 1e-12, false },
        };

    [Theory]
    [MemberData(nameof(Cases))]
    public void AMatrixGivesTheAnswersOfFourStates(int size, double epsilon, bool reversible)
    {
        var model = Chains.Model(Copies(size, epsilon, reversible));
        Assert.Equal(reversible, model.IsReversible);
        HasTheExactAnswers(model, size, epsilon);
    }

    [Theory]
    [InlineData(5, 1e-12, Estimator.Reversible, true)]
    [InlineData(1200, 1e-10, Estimator.Reversible, true)]
    [InlineData(1200, 1e-12, Estimator.Reversible, true)]
    [InlineData(1200, 1e-10, Estimator.NonReversible, false)]
    public void CountsOutOfEquilibriumGiveThemToo(int size, double epsilon, Estimator estimator, bool reversible)
    {
        var model = Estimate(Copies(size, epsilon, reversible), size, estimator);
        HasTheExactAnswers(model, size, epsilon);
    }

    [Fact]
    public void TheReversibleEstimateConvergesOnCountsThatCirculate()
    {
        var model = Estimate(Copies(300, 1e-12, reversible: false), 300, Estimator.Reversible);
        HasTheExactAnswers(model, 300, 1e-12);
    }

    /// <summary>The barrier is a climb of many small steps, so no single probability is small.</summary>
    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void AGradualBarrierIsCrossed(bool reversible)
    {
        const int Size = 300;
        const int Levels = 25;
        static double Height(int level) => Math.Min(level, Levels - 1 - level);
        static double Weight(int level) => Math.Pow(10, -Height(level));
        static double Step(int from, int to) => 0.1 * Math.Min(1, Weight(to) / Weight(from));
        var model = Chains.Model(Product(Size, Levels, Step, reversible));

        double total = Enumerable.Range(0, Levels).Sum(Weight);
        var expected = Enumerable.Range(0, Size * Levels).Select(state => Weight(state / Size) / total / Size);
        Expect.Close(expected, model.Chain.Stationary, relative: 1e-7);

        // Each step of a walk on a line takes the weight behind it over the flow across it.
        double Behind(int level) => Enumerable.Range(0, level + 1).Sum(Weight);
        double passage = Enumerable.Range(0, Levels - 1).Sum(l => Behind(l) / (Weight(l) * Step(l, l + 1)));
        double[] steps = model.Chain.PassageSteps(Copy(Levels - 1, Size), new RunContext());
        Expect.Close(passage, steps[0], relative: 1e-7);
        Expect.Close([passage / 2], Chains.Timescales(model, 1), relative: 1e-6);
    }

    [Fact]
    public void ManyBasinsInARowHaveCosineModes()
    {
        const int Basins = 20;
        const double Epsilon = 1e-11;
        var chain = Chains.Model(Product(200, Basins, (_, _) => Epsilon, reversible: false)).Chain;
        var run = new RunContext();
        var expected = Enumerable
            .Range(1, 5)
            .Select(k => 1 / (4 * Epsilon * Math.Pow(Math.Sin(Math.PI * k / (2 * Basins)), 2)));
        Expect.Close(expected, new Spectrum(chain, 6, run).Timescales[1..], relative: 1e-6);
        Assert.Empty(run.Warnings);
    }

    [Theory]
    [InlineData(2)]
    [InlineData(400)]
    public void ARareCycleHasItsComplexPair(int size)
    {
        const double Epsilon = 1e-12;
        var within = Product(size, 3, (_, _) => 0, reversible: true).WithoutDiagonal().Entries();
        var onward = Enumerable.Range(0, 3 * size).Select(i => new MatrixEntry(i, (i + size) % (3 * size), Epsilon));
        var chain = Chains.Model(Chains.Moves(3 * size, within.Concat(onward))).Chain;
        var spectrum = new Spectrum(chain, 2, new RunContext());
        Expect.Close([1 / (1.5 * Epsilon), 1 / (1.5 * Epsilon)], spectrum.Timescales[1..], relative: 1e-6);
        Expect.Close(Math.Sqrt(0.75) * Epsilon, spectrum.Values[1].Imaginary, relative: 1e-6);
    }

    /// <summary>A walk on a line, of which each step also turns a wheel by one place with a high probability.</summary>
    [Theory]
    [InlineData(3, 500, 1)]
    [InlineData(4, 375, 1)]
    [InlineData(3, 500, 0.99999)]
    [InlineData(30, 50, 0.99)]
    public void ASlowestProcessThatOscillatesIsFound(int places, int length, double turning)
    {
        var line = Chains.Line(length, _ => 0.25);
        var wheel = Chains.Ring(places, turning, 0);
        var entries = wheel
            .Entries()
            .SelectMany(turn =>
                line.Entries()
                    .Select(step => new MatrixEntry(
                        turn.Row * length + step.Row,
                        turn.Column * length + step.Column,
                        turn.Value * step.Value
                    ))
            );
        var chain = Chains.Model(SparseMatrix.FromEntries(places * length, entries)).Chain;
        var run = new RunContext();
        var slowest = new Spectrum(chain, 2, run).Values[1];

        var ofWheel = 1 - turning + turning * Complex.FromPolarCoordinates(1, 2 * Math.PI / places);
        double ofLine = 1 - Math.Pow(Math.Sin(Math.PI / (2 * length)), 2);
        Expect.Close(Math.Max(ofWheel.Magnitude, ofLine), slowest.Magnitude, 1e-10);
        Assert.Empty(run.Warnings);
    }

    [Fact]
    public void ASearchForOscillationsThatIsTooCostlyGivesAWarning()
    {
        var run = new RunContext();
        _ = new Spectrum(Chains.Model(Chains.Ring(5000, 0.2, 0.05)).Chain, 2, run);
        Expect.Warning(run, "oscillates may have been missed");
    }

    [Fact]
    public void AnExceptionOfTheNumericalLibraryGetsAnId()
    {
        var indefinite = MathNet.Numerics.LinearAlgebra.Matrix<double>.Build.Dense(2, 2, -1);
        var failure = Assert.ThrowsAny<Exception>(() => indefinite.Cholesky());
        Assert.Equal("NotConverged", EmmaException.FromNumericalLibrary(failure)?.Id);
        Assert.Null(EmmaException.FromNumericalLibrary(new InvalidOperationException()));
    }

    private static void HasTheExactAnswers(MarkovModel model, int size, double epsilon)
    {
        const double Digits = 1e-6;
        var run = new RunContext();
        var chain = model.Chain;
        Expect.Close(Enumerable.Repeat(0.25 / size, 4 * size), chain.Stationary, relative: Digits);

        // 1/ε + 2/(3ε) + 3/(10ε)
        double passage = 59.0 / 30 / epsilon;
        Expect.Close(passage, chain.Average(chain.PassageSteps(Copy(3, size), run), Copy(0, size)), relative: Digits);

        // The committor is the share of the resistance, 1 + 1/3 + 1/10, that lies behind a copy.
        var paths = new TransitionPaths(chain, new Reaction(Copy(0, size), Copy(3, size)), run);
        double[] committors = [0, 30.0 / 43, 40.0 / 43, 1];
        var forward = Enumerable.Range(0, 4 * size).Select(state => committors[state / size]).ToList();
        Expect.Close(forward, paths.Forward, relative: Digits);
        Expect.Close(forward.Select(value => 1 - value), paths.Backward, relative: Digits);
        Expect.Close(1 / passage, paths.Rate, relative: Digits);

        // The characteristic polynomial of the three rates, in units of ε.
        double[] rates = [.. Chains.Timescales(model, 3).Select(timescale => 1 / (timescale * epsilon))];
        double pairs = rates[0] * rates[1] + rates[0] * rates[2] + rates[1] * rates[2];
        Expect.Close([28, 139, 120], [rates.Sum(), pairs, rates[0] * rates[1] * rates[2]], relative: Digits);
        Expect.Close([1 / (rates.Min() * epsilon)], Chains.Timescales(model, 1), relative: Digits);

        var sets = Pcca.Lump(model, 4, run);
        Assert.Equal(Enumerable.Range(0, 4).Select(copy => Copy(copy, size)), sets.Positions.OrderBy(set => set[0]));
        Assert.Contains(Copy(0, size), Pcca.Lump(model, 2, run.Quiet()).Positions);
        var projected = MacrostateModel.Project(sets, run.Quiet());
        Expect.Close(passage, Chains.PassageTime(projected, sets.SetOf[0], sets.SetOf[^1]), relative: 1e-4);
        Assert.Empty(run.Warnings);
    }

    /// <summary>From the expected counts of data that stay longer in each copy than in the one before.</summary>
    private static MarkovModel Estimate(SparseMatrix matrix, int size, Estimator estimator)
    {
        var counts = matrix.Map((row, _, probability) => 1000 * (1 + row / size) * probability);
        var given = CountMatrix.Given(StateMatrix.Of(counts), 1, Timing.Frames);
        var model = MarkovEstimation.Estimate(given, new() { Estimator = estimator }, new RunContext());
        Assert.True(model.Converged);
        return model;
    }

    private static int[] Copy(int copy, int size) => [.. Enumerable.Range(copy * size, size)];

    private static SparseMatrix Copies(int size, double epsilon, bool reversible) =>
        Product(size, 4, (from, to) => epsilon * Links[Math.Min(from, to)], reversible);

    /// <summary>
    /// Within a copy, the moves follow random cycles through all states, so its equilibrium is uniform.
    /// </summary>
    private static SparseMatrix Product(int size, int copies, Func<int, int, double> step, bool reversible)
    {
        var random = new RandomStream(1);
        List<MatrixEntry> moves = [];
        for (int cycle = 0; cycle < 5; cycle++)
        {
            int[] order = [.. Enumerable.Range(0, size).OrderBy(_ => random.NextDouble())];
            for (int state = 0; state < size * copies; state++)
            {
                int first = state / size * size;
                int from = first + order[state % size];
                int to = first + order[(state + 1) % size];
                moves.Add(new MatrixEntry(from, to, reversible ? 0.06 : 0.1));
                moves.Add(new MatrixEntry(to, from, reversible ? 0.06 : 0.02));
            }
        }

        for (int state = size; state < size * copies; state++)
        {
            int copy = state / size;
            moves.Add(new MatrixEntry(state - size, state, step(copy - 1, copy)));
            moves.Add(new MatrixEntry(state, state - size, step(copy, copy - 1)));
        }

        return Chains.Moves(size * copies, moves);
    }
}
