namespace EmmaPS;

/// <summary>Checks on data that go with trajectories frame for frame.</summary>
internal static class FramePairing
{
    /// <summary>Runs of equal length would pair without complaint in any order, but their files tell.</summary>
    public static void RequireSameOrder(
        IReadOnlyList<Trajectory> inputs,
        IReadOnlyList<Trajectory> others,
        string parameter
    )
    {
        var paths = inputs.Select(input => input.Path).OfType<string>().ToHashSet();
        foreach (var (input, other) in inputs.Zip(others))
        {
            if (other.Path is not null && other.Path != input.Path && paths.Contains(other.Path))
            {
                throw EmmaException.Input(
                    "OrderMismatch",
                    $"'{input.Name}' would be joined with '{other.Name}', which is another of the runs that came in. "
                        + $"Give {parameter} in the order of the input."
                );
            }
        }
    }

    /// <summary>The same number of frames and, as far as both sides have a clock, the same times.</summary>
    public static void RequireSameFrames(Trajectory input, Trajectory other, string parameter)
    {
        RequireSameStep(input.Name, input.Timing, other.Name, other.Timing);
        if (input.FrameCount != other.FrameCount)
        {
            throw EmmaException.Input(
                "LengthMismatch",
                $"'{input.Name}' has {Phrase.Count(input.FrameCount, "frame")}, but '{other.Name}' in {parameter} has "
                    + $"{other.FrameCount:N0}. Import them with -Skip and -Stride so that they hold the same frames."
            );
        }

        // In frames, since the two may count time in different units.
        double shift = input.StartTime / input.TimeStep - other.StartTime / other.TimeStep;
        bool isSameFile = input.Path is not null && input.Path == other.Path;
        bool areKnown = isSameFile || (HasOwnStart(input) && HasOwnStart(other));
        double tolerance = isSameFile ? 1e-3 : 0.1;
        if (areKnown && Math.Abs(shift) > tolerance)
        {
            throw EmmaException.Input(
                "StartTimeMismatch",
                $"'{input.Name}' starts at {input.StartTime:G10} {input.TimeUnit}, "
                    + $"but '{other.Name}' in {parameter} at "
                    + $"{other.StartTime:G10} {other.TimeUnit}. Import them with -Skip so that they start together."
            );
        }
    }

    /// <summary>For states and as many frames of other data.</summary>
    public static void RequireSameClock(DiscreteTrajectory states, Trajectory other, string parameter)
    {
        if (states.Source is not { } own)
            RequireSameStep(states.Name, states.Timing, other.Name, other.Timing);
        else if (!AreSameFramesOfOneFile(own.Root.Import, other.Root.Import))
            RequireSameFrames(own, other, parameter);
    }

    /// <summary>
    /// Data without a clock go with any, and a step without a unit goes with the same step in fs, ps, ns or µs.
    /// </summary>
    public static void RequireSameStep(string name, Timing timing, string otherName, Timing other)
    {
        if (timing.Unit == Timing.Frames.Unit || other.Unit == Timing.Frames.Unit)
            return;
        bool lacksUnit = timing.InPicoseconds is null || other.InPicoseconds is null;
        double[] unitRatios = [1, 1e3, 1e-3, 1e6, 1e-6];
        if (
            lacksUnit
            && unitRatios.Any(ratio => Timing.Unitless(timing.Step * ratio).Matches(Timing.Unitless(other.Step)))
        )
        {
            return;
        }
        Timing.Shared([(name, timing), (otherName, other)]);
    }

    /// <summary>They share a clock even if only one of the imports was told the true step.</summary>
    private static bool AreSameFramesOfOneFile(ImportRecord? first, ImportRecord? second) =>
        first is { Files: [var file, ..] }
        && second is { Files: [var otherFile, ..] }
        && file.Path == otherFile.Path
        && first.Skip == second.Skip
        && first.Stride == second.Stride;

    /// <summary>Data without time stamps start at 0 for want of anything better.</summary>
    private static bool HasOwnStart(Trajectory trajectory)
    {
        bool hasTimeStamps = trajectory.Root.Import is { TimeStep: null } && trajectory.TimeUnit != Timing.Frames.Unit;
        return hasTimeStamps || trajectory.StartTime != 0;
    }
}
