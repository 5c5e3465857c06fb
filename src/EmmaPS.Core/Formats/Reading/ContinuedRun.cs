namespace EmmaPS;

/// <summary>Joins the parts of one continued simulation, without the frames that a restart wrote twice.</summary>
internal static class ContinuedRun
{
    public static TrajectoryFile Join(IReadOnlyList<(string Path, TrajectoryFile File)> parts, RunContext run)
    {
        var first = parts[0].File;
        foreach (var (path, file) in parts)
            ColumnsOf(first).RequireSame($"'{parts[0].Path}'", ColumnsOf(file), $"'{path}'");
        var steps = parts
            .Select(part => (part.Path, Step: part.File.Times?.Step(0, part.Path, run.Quiet())))
            .Where(part => part.Step is not null)
            .ToList();
        Timing? timing =
            steps.Count > 0 ? Timing.Shared([.. steps.Select(part => (part.Path, part.Step!.Value))]) : null;
        double? step = parts.All(part => part.File.Times is not null) ? timing?.Step : null;
        List<FrameSource> kept = [];
        List<double> times = [];
        double shift = 0;
        for (int i = 0; i < parts.Count; i++)
        {
            var (path, file) = parts[i];
            int count = file.Frames.FrameCount;
            double[]? own = step is null ? null : file.Times!.Values;
            bool restarts = false;
            if (i + 1 < parts.Count)
            {
                var (nextPath, next) = parts[i + 1];
                restarts = own is not null && next.Times!.Values[0] < own[0] + step / 2;

                // After a restart from a checkpoint, the later part is the one that the run went on from.
                if (own is not null && !restarts)
                {
                    count = Array.FindLastIndex(own, time => time < next.Times!.Values[0] - step / 2) + 1;
                }
                else if (RepeatsLastFrame(file.Frames, next.Frames, run))
                {
                    count--;
                }
                else if (restarts)
                {
                    WarnOfClock(
                        next,
                        nextPath,
                        $"not after that of '{path}', so nothing shows that it continues that run",
                        run
                    );
                }

                int total = file.Frames.FrameCount;
                int dropped = total - count;
                if (dropped > Math.Max(1, count))
                {
                    WarnOfClock(
                        next,
                        nextPath,
                        $"so it replaces {dropped:N0} of the {total:N0} frames of '{path}'",
                        run
                    );
                }
                else if (dropped > 0)
                {
                    run.Note($"Dropped {Phrase.Count(dropped, "frame")} of '{path}' that '{nextPath}' repeats.");
                }
            }

            kept.Add(new ThinnedFrames(file.Frames, new FrameRange(0, count)));
            if (own is null)
                continue;
            times.AddRange(own.Take(count).Select(time => time + shift));
            if (restarts)
                shift += own[0] + count * step!.Value - parts[i + 1].File.Times!.Values[0];
        }

        return first with
        {
            Frames = new JoinedFrames(kept),
            Times = step is null ? null : first.Times! with { Values = [.. times] },
        };
    }

    private static void WarnOfClock(TrajectoryFile file, string path, string consequence, RunContext run) =>
        run.Warn(
            $"The clock of '{path}' starts at {file.Times!.Of(0):G8}, {consequence}. "
                + "If these are separate runs, import them without -Concatenate."
        );

    private static bool RepeatsLastFrame(FrameSource earlier, FrameSource later, RunContext run)
    {
        float[] last = Frame(earlier, earlier.FrameCount - 1, run);
        return last.AsSpan().SequenceEqual(Frame(later, 0, run));
    }

    private static ColumnSet ColumnsOf(TrajectoryFile file) =>
        file.Columns ?? ColumnSet.Numbered(file.Frames.Dimension);

    private static float[] Frame(FrameSource frames, int index, RunContext run)
    {
        var values = new float[frames.Dimension];
        frames.Read(new FrameRange(index, 1), values, [], run);
        return values;
    }
}
