namespace EmmaPS;

/// <param name="End">The frame that reaches the goal, or the last of the trajectory.</param>
internal readonly record struct Wait(int Trajectory, int Start, int End, bool IsFinished)
{
    public int Length => End - Start;
}

/// <summary>The waits in discrete trajectories, with those that the end of a trajectory cuts short.</summary>
internal sealed class ObservedWaits
{
    /// <summary>With more of the waiting in unfinished waits, the mean of the others is clearly too short.</summary>
    private const double LargestUnfinishedShare = 0.2;

    /// <summary>Time passes on unassigned frames, as on those of any third state.</summary>
    public ObservedWaits(IReadOnlyList<DiscreteTrajectory> trajectories, IEnumerable<int> from, IEnumerable<int> to)
    {
        Timing = DiscreteTrajectory.SharedTiming(trajectories);
        HashSet<int> origin = [.. from];
        HashSet<int> goal = [.. to];
        foreach (var (index, trajectory) in trajectories.Index())
        {
            int[] labels = trajectory.Labels;
            int? start = null;
            for (int frame = 0; frame < labels.Length; frame++)
            {
                if (start is null && origin.Contains(labels[frame]))
                {
                    start = frame;
                }
                else if (start is not null && goal.Contains(labels[frame]))
                {
                    All.Add(new Wait(index, start.Value, frame, IsFinished: true));
                    start = null;
                }
            }

            if (start is not null)
                All.Add(new Wait(index, start.Value, labels.Length - 1, IsFinished: false));
        }
    }

    public List<Wait> All { get; } = [];

    public Timing Timing { get; }

    public int FinishedCount => All.Count(wait => wait.IsFinished);

    /// <summary>Spent waiting, to the end or not.</summary>
    public double TotalTime => Timing.TimeOf(All.Sum(wait => (long)wait.Length));

    public double LongestTime => Timing.TimeOf(All.Select(wait => wait.Length).DefaultIfEmpty().Max());

    /// <summary>One row per finished wait.</summary>
    public static List<WaitingTime> Rows(
        IReadOnlyList<DiscreteTrajectory> trajectories,
        int[] from,
        int[] to,
        RunContext run
    )
    {
        DiscreteTrajectory.RequireOneCondition(trajectories);
        var waits = new ObservedWaits(trajectories, from, to);
        CheckEnds(StateIndex.Visited(trajectories), from, to);
        waits.WarnOfUnfinished(run);
        var names = SetNames.Behind(trajectories);
        var origin = new StateList(from);
        var goal = new StateList(to);
        WaitingTime RowOf(Wait wait) =>
            new(
                origin,
                goal,
                trajectories[wait.Trajectory].Name,
                wait.Start,
                wait.End,
                waits.Timing.TimeOf(wait.Length),
                waits.Timing.Unit
            )
            {
                FromName = names.Join(from),
                ToName = names.Join(to),
            };
        return [.. waits.All.Where(wait => wait.IsFinished).Select(RowOf)];
    }

    /// <summary>
    /// The probability that a wait is over, after each time at which one ends. By the estimate of Kaplan and Meier, an
    /// unfinished wait counts for as long as it was watched.
    /// </summary>
    public List<(double Time, double Probability)> Distribution()
    {
        List<(double, double)> steps = [];
        int watched = All.Count;
        double waiting = 1;
        foreach (var same in All.GroupBy(wait => wait.Length).OrderBy(same => same.Key))
        {
            int finished = same.Count(wait => wait.IsFinished);
            waiting *= 1 - (double)finished / watched;
            watched -= same.Count();
            if (finished > 0)
                steps.Add((Timing.TimeOf(same.Key), 1 - waiting));
        }

        return steps;
    }

    private static void CheckEnds(StateIndex visited, int[] from, int[] to)
    {
        int[] shared = [.. from.Intersect(to)];
        if (shared.Length > 0)
        {
            throw EmmaException.Argument(
                "EndsOverlap",
                $"The start and the end must not overlap, but both hold state {Phrase.List(shared)}."
            );
        }

        int[][] ends = [from, to];
        if (Array.Find(ends, end => end.All(label => visited.PositionOf(label) < 0)) is { } unseen)
        {
            throw EmmaException.NotFound(
                "StateNotFound",
                $"No frame is in state {Phrase.List(unseen)}. The trajectories visit {Phrase.List(visited.Labels)}."
            );
        }
    }

    private void WarnOfUnfinished(RunContext run)
    {
        double unfinished = Timing.TimeOf(All.Where(wait => !wait.IsFinished).Sum(wait => (long)wait.Length));
        string total = $"{Phrase.Number(TotalTime)} {Timing.Unit}";
        if (FinishedCount == 0)
        {
            run.Warn($"No wait comes to its end in {total} of waiting, so there are no rows.");
        }
        else if (unfinished > LargestUnfinishedShare * TotalTime)
        {
            run.Warn(
                $"{Phrase.Percent(unfinished / TotalTime)} of the waiting is in waits that the end of a trajectory "
                    + $"cuts short, so the mean of the rows is too short. All {total} of waiting over the "
                    + $"{Phrase.Count(FinishedCount, "event")} give {Phrase.Number(TotalTime / FinishedCount)} "
                    + $"{Timing.Unit}."
            );
        }
    }
}
