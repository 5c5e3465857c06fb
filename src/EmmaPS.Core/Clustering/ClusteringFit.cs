namespace EmmaPS;

/// <summary>How a partition was found.</summary>
/// <param name="Parameters">The method's own parameters, given or chosen, by the names of the cmdlet.</param>
internal sealed record ClusteringFit(ClusteringMethod Method, Dictionary<string, double> Parameters)
{
    public int Stride { get; init; } = 1;

    /// <summary>Null if the method drew no random numbers.</summary>
    public int? Seed { get; init; }

    public long FittedFrameCount { get; init; }

    public bool IsSubsampled { get; init; }

    public int IterationCount { get; init; }

    public bool Converged { get; init; } = true;

    /// <summary>Repeats <paramref name="step"/> until it reports convergence, and records how that went.</summary>
    public ClusteringFit Iterate(string name, int maximum, Func<bool> step, RunContext run)
    {
        using var progress = run.Begin($"Iterating {name}", maximum);
        int count = 0;
        bool converged = false;
        for (; count < maximum && !converged; count++)
        {
            converged = step();
            progress.Advance();
        }

        if (converged)
        {
            run.Note(
                $"{name} on {Phrase.Count(FittedFrameCount, "frame")} converged in {Phrase.Count(count, "iteration")}."
            );
        }
        else
        {
            run.Warn(
                $"{name} did not converge in {Phrase.Count(count, "iteration")}. "
                    + "Every frame is assigned to its nearest centre, but the centres were still moving. "
                    + Advice.Of($"Raise {Option.MaximumIteration}.")
            );
        }

        return this with
        {
            IterationCount = count,
            Converged = converged,
        };
    }
}
