namespace EmmaPS.Emma;

/// <summary>The flags that say how discrete trajectories become a transition matrix.</summary>
internal static class CountingFlags
{
    /// <summary>The default of the EMMA manual.</summary>
    private const double DefaultPrior = 0.01;

    public static Flag Input { get; } =
        Flag.Required(
            "i",
            "<file>...",
            "Discrete trajectories. In a name, # stands for digits and * for any characters."
        );

    public static Flag Restriction { get; } =
        new(
            "restrictToStates",
            "<file>",
            "Use only the states in this file, as from mm_connectivity. "
                + "They keep their numbers, unless EMMA_RENUMBER=1."
        );

    public static Flag Lag { get; } = new("lagtime", "<frames>", "The lag; 1 by default.");

    public static Flag Seed { get; } =
        new("randomseed", "<int>", "Seed of the random numbers; by default a new one, which is printed.");

    public static Flag Matrix { get; } =
        Flag.Output("outputtransitionmatrix", "The transition matrix, sparse; by default on the screen.");

    public static Flag[] Estimation => [Input, Restriction, Prior, Sampling, Reversible];

    private static Flag Prior { get; } =
        new("prior", "<number>", "Pseudocount between states that were ever in adjacent frames; 0.01 by default.");

    private static Flag Sampling { get; } =
        new(
            "sampling",
            "slidingwindow|lag|effective",
            "Count all pairs (the default), those that do not overlap, or the independent share of all."
        );

    private static Flag Reversible { get; } = Flag.Switch("reversible", "Estimate under detailed balance.");

    public static DiscreteTrajectory[] Read(Job job)
    {
        var paths = job.Inputs(Input);
        var options = new ImportRecord { TimeStep = Timing.Frames };
        var files = job.Run.Map("Reading files", paths.Count, index =>
            StateFile.Read(InputFile.At(paths[index]), options, job.Run)
        );
        return [.. files.SelectMany(trajectories => trajectories)];
    }

    /// <summary>The states of -restrictToStates, ascending; null without it.</summary>
    public static int[]? Allowed(Job job) =>
        job.Arguments.Has(Restriction)
            ? [.. MatrixFile.ReadSets(job.Input(Restriction), job.Run).SelectMany(set => set).Distinct().Order()]
            : null;

    /// <summary>Reads the data, and returns what estimates a model from them at any lag.</summary>
    public static Func<int, RunContext, MarkovModel> Estimator(Job job, EstimationOptions? options = null)
    {
        var arguments = job.Arguments;
        double prior = arguments.NotNegative(Prior) ?? DefaultPrior;
        var mode = arguments.Choice(
            Sampling,
            ("slidingwindow", CountMode.Sliding),
            ("slidingwindows", CountMode.Sliding),
            ("lag", CountMode.Sample),
            ("effective", CountMode.Effective)
        ) ?? CountMode.Sliding;
        int[]? allowed = Allowed(job);
        var counter = new TransitionCounter(Read(job));
        if (allowed?.Except(counter.Index.Labels).ToList() is [_, ..] unknown)
        {
            throw EmmaException.NotFound(
                "StateNotFound",
                $"'{arguments.Text(Restriction)}' names states that are not in the trajectories: "
                    + $"{Phrase.List(unknown)}."
            );
        }

        options = (options ?? new()) with
        {
            States = allowed,
            TakesCountsAsIndependent = mode != CountMode.Effective,
            Estimator = arguments.Has(Reversible) ? EmmaPS.Estimator.Reversible : EmmaPS.Estimator.NonReversible,
        };
        return (lag, run) => MarkovEstimation.Estimate(counter, lag, mode, prior, options, run);
    }
}
