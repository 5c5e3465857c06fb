namespace EmmaPS.Calibration;

/// <summary>What the hidden model of one simulated data set gave.</summary>
/// <param name="TransitionCount">The jumps into and out of the state that has the fewest.</param>
/// <param name="PassageTimes">From the first state to the last, and back.</param>
/// <param name="Emissions">Of each hidden state's likeliest output; empty where there is no exact answer.</param>
internal sealed record HiddenRun(
    int TransitionCount,
    Outcome Timescale,
    Outcome[] Populations,
    Outcome[] PassageTimes,
    Outcome[] Emissions
);

/// <summary>Simulates data with an exact answer, and fits them with the code behind New-HiddenMarkovModel.</summary>
internal abstract record HiddenTrial(string Name, int Lag)
{
    private const double Confidence = Interval.DefaultConfidence;

    public int SampleCount { get; init; } = IntervalTrial.SampleCount;

    public abstract HiddenRun Run(int seed);

    /// <param name="exact">Its outputs tell which fitted state is which.</param>
    protected HiddenRun Judge(IReadOnlyList<DiscreteTrajectory> data, int transitionCount, Answers exact, int seed)
    {
        var run = new RunContext(threadCount: 1);
        var observed = ModelRecipe.Default.Estimate(new TransitionCounter(data), Lag, run);
        var baumWelch = new BaumWelch(observed, run) { SampleCount = SampleCount, Seed = seed };
        int count = exact.Populations.Length;
        var hidden = baumWelch.Fit(count, reversible: true, BaumWelch.DefaultIterations, BaumWelch.DefaultTolerance);

        var emissions = EmissionProbability.Of(hidden, Confidence, run).ToLookup(row => row.HiddenState);
        double Overlap(int state, double[] outputs) =>
            emissions[state].Sum(row => Math.Sqrt(row.Probability * outputs[row.State]));
        List<int> states = [];
        foreach (double[] outputs in exact.Outputs)
            states.Add(hidden.States.Except(states).MaxBy(state => Overlap(state, outputs)));

        var intervalOf = hidden.Model.Intervals(Confidence, run, (chain, _) => chain.Stationary);
        Outcome PopulationOf(int state, double population) =>
            new(population, hidden.Model.Chain.Stationary[state], intervalOf(state).Lower, intervalOf(state).Upper);
        Outcome PassageOf(int from, int to, double time)
        {
            // A time that would be shown as undetermined is judged too.
            Reaction[] reaction = [new([from], [to], null, null)];
            var row = Determinacy.KeepingAllNumbers(() =>
                PassageTime.Of(hidden.Model, reaction, Confidence, run).Single()
            );
            return new(time, row.Time, row.Lower, row.Upper);
        }

        Outcome EmissionOf(int state, double[] outputs)
        {
            var row = emissions[state].MaxBy(row => outputs[row.State])!;
            return new(outputs[row.State], row.Probability, row.Lower, row.Upper);
        }

        var slowest = ImpliedTimescale.Of(hidden.Model, 1, Confidence, run)[0];
        return new HiddenRun(
            transitionCount,
            new Outcome(exact.Timescale, slowest.Timescale, slowest.Lower, slowest.Upper),
            [.. states.Zip(exact.Populations, PopulationOf)],
            [PassageOf(states[0], states[^1], exact.Forward), PassageOf(states[^1], states[0], exact.Backward)],
            [.. states.Zip(exact.Outputs, EmissionOf)]
        );
    }

    /// <param name="Forward">The passage time from the first state to the last, for one look per lag.</param>
    /// <param name="Outputs">For each state, the probability of each label.</param>
    protected sealed record Answers(
        double Timescale,
        double[] Populations,
        double Forward,
        double Backward,
        double[][] Outputs
    );
}
