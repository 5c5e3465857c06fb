namespace EmmaPS;

/// <summary>From ensembles to a TRAM model on the states that their counts connect.</summary>
internal sealed record Tram
{
    /// <summary>With fewer frames in common, the error of a free energy between two ensembles is above kT.</summary>
    private const double LeastOverlap = 1;

    /// <summary>One frame by default.</summary>
    public TimeValue? Lag { get; init; }

    /// <summary>The labels that the model may use; all by default.</summary>
    public IReadOnlyList<int>? States { get; init; }

    public int MaximumIteration { get; init; } = 500;

    /// <summary>In kT.</summary>
    public double Tolerance { get; init; } = 1e-8;

    public int SampleCount { get; init; }

    public int? Seed { get; init; }

    public TramModel Estimate(IReadOnlyList<ThermodynamicEnsemble> given, RunContext run)
    {
        var (ensembles, unbiased) = EnsembleList.WithUnbiased(EnsembleList.Checked(given));
        if (ensembles.Any(ensemble => ensemble.FrameCount > 0 && !ensemble.HasStates))
        {
            throw EmmaException.Input(
                "NoStates",
                "TRAM counts transitions between states, and these ensembles have none. "
                    + "Cluster the trajectories before New-Ensemble, or use Invoke-Mbar."
            );
        }

        DiscreteTrajectory[] segments = [.. ensembles.SelectMany(ensemble => ensemble.DiscreteTrajectories)];
        var timing = DiscreteTrajectory.SharedTiming(segments);
        var visited = StateIndex.Visited(segments);
        int lag = Lag is null ? 1 : timing.ToFrames(Lag);
        int longest = segments.Max(segment => segment.FrameCount);
        if (lag >= longest)
        {
            throw EmmaException.Argument(
                "LagTooLong",
                $"The lag is {Phrase.Count(lag, "frame")}, but the longest stretch of unbroken dynamics has "
                    + $"only {Phrase.Count(longest, "frame")}. Use a shorter lag."
            );
        }

        SparseMatrix[] all =
        [
            .. ensembles.Select(ensemble =>
                ensemble.FrameCount == 0
                    ? SparseMatrix.FromEntries(visited.Count, [])
                    : new TransitionCounter(ensemble.DiscreteTrajectories, visited).Pairs(lag, 1, run)
            ),
        ];
        var summed = new CountMatrix(
            visited,
            all.Aggregate((sum, next) => sum.Add(next)),
            lag,
            timing,
            CountMode.Sliding,
            []
        );
        int[] kept = MarkovEstimation.ConnectedStates(summed, new EstimationOptions { States = States }, run);
        SparseMatrix[] counts = [.. all.Select(matrix => matrix.Submatrix(kept))];

        var index = visited.Subset(kept);
        var frames = new PooledFrames(ensembles, index, run);
        var start = MbarEquations.RoughSolution(frames, run);
        var equations = new TramEquations(frames, counts, frames.FreeEnergies(_ => start, run));
        var (iterations, change, converged) = equations.Solve(MaximumIteration, Tolerance, run);
        run.Note(
            $"TRAM on {Phrase.Count(index.Count, "state")} and {Phrase.Count(ensembles.Count, "ensemble")} at "
                + $"a lag of {Phrase.Count(lag, "frame")}: the last of {Phrase.Count(iterations, "iteration")} "
                + $"changed free energies by {change:G2} kT."
        );
        if (!converged)
        {
            run.Warn(
                $"TRAM has not converged after {Phrase.Count(iterations, "iteration")}: "
                    + $"free energies still change by {change:G2} kT. "
                    + Advice.Of(
                        $"Raise {Option.MaximumIteration}, and check that the ensembles overlap.",
                        $"Check that the ensembles overlap."
                    )
            );
        }

        WarnOfGaps(ensembles, frames, counts, equations.EnsembleOverlap(run), run);
        var model = new TramModel(ensembles, index, lag, timing, equations.Solution(counts, run))
        {
            UnbiasedEnsemble = unbiased,
            Converged = converged,
            IterationCount = iterations,
            DroppedStates = new StateList(visited.Labels.Except(index.Labels)),
        };
        if (SampleCount > 0)
            model.Resampling = TramBootstrap.Draw(model, start, this, run);
        return model;
    }

    private static void WarnOfGaps(
        IReadOnlyList<ThermodynamicEnsemble> ensembles,
        PooledFrames frames,
        SparseMatrix[] counts,
        DenseMatrix overlap,
        RunContext run
    )
    {
        var idle = Enumerable
            .Range(0, ensembles.Count)
            .Where(k => ensembles[k].FrameCount > 0 && counts[k].Values.Length == 0)
            .ToList();
        if (idle.Count > 0)
        {
            run.Warn(
                $"These ensembles have no transition within the connected states at this lag: {Phrase.List(idle)}."
            );
        }

        int[] component = StrongComponents.Of(SparseMatrix.FromDense(overlap), LeastOverlap);
        var groups = Enumerable
            .Range(0, ensembles.Count)
            .Where(k => frames.Visits.Column(k).Any(visits => visits > 0))
            .GroupBy(k => component[k])
            .ToList();
        if (groups.Count > 1)
        {
            var listed = groups.Select(group => $"({Phrase.List(group)})");
            run.Warn(
                $"The ensembles fall into {groups.Count} groups that hardly overlap, "
                    + "so free energies between them are not determined: "
                    + $"{Phrase.List(listed)}. "
                    + "Simulate ensembles in between, and check the units of energies and kT."
            );
        }
    }
}

/// <summary>What TRAM found, as plain data. The matrices have one row per state and one column per ensemble.</summary>
/// <param name="Counts">One for each ensemble.</param>
/// <param name="Energies">The reduced free energies f, up to one common constant.</param>
/// <param name="Multipliers">v.</param>
/// <param name="Mixtures">One for each state.</param>
internal sealed record TramSolution(
    SparseMatrix[] Counts,
    DenseMatrix Energies,
    DenseMatrix Multipliers,
    EnsembleMixture[] Mixtures
);
