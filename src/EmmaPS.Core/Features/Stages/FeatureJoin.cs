using System.Buffers;

namespace EmmaPS;

/// <summary>Sets the columns of two trajectories of the same frames side by side.</summary>
internal sealed class FeatureJoin
{
    private readonly Dictionary<(ColumnSet, ColumnSet), ColumnSet> joined = [];

    /// <summary>Pairs the two lists in their order.</summary>
    public static Trajectory[] Pair(IReadOnlyList<Trajectory> inputs, IReadOnlyList<Trajectory> others)
    {
        if (inputs.Count != others.Count)
        {
            string count = Phrase.Count(inputs.Count, "trajectory", "trajectories");
            throw EmmaException.Input(
                "LengthMismatch",
                $"{count} came in, but -With has {others.Count:N0}. It needs one for each, in the same order."
            );
        }

        RequireSameOrder(inputs, others);
        return [.. inputs.Zip(others, new FeatureJoin().Apply)];
    }

    public Trajectory Apply(Trajectory input, Trajectory other)
    {
        input.RequireFeatures("Join-Feature");
        other.RequireFeatures("Join-Feature");
        RequireSameFrames(input, other);
        if (!joined.TryGetValue((input.Columns, other.Columns), out var columns))
        {
            columns = Join(input.Columns, other.Columns);
            joined[(input.Columns, other.Columns)] = columns;
        }

        return input.Derive(new JoinedColumns(input, other), columns);
    }

    /// <summary>Runs of equal length would pair without complaint in any order, but their files tell.</summary>
    private static void RequireSameOrder(IReadOnlyList<Trajectory> inputs, IReadOnlyList<Trajectory> others)
    {
        var paths = inputs.Select(input => input.Path).OfType<string>().ToHashSet();
        foreach (var (input, other) in inputs.Zip(others))
        {
            if (other.Path is not null && other.Path != input.Path && paths.Contains(other.Path))
            {
                throw EmmaException.Input(
                    "OrderMismatch",
                    $"'{input.Name}' would be joined with '{other.Name}', which is another of the runs that came in. "
                        + "Give -With in the order of the input."
                );
            }
        }
    }

    private static void RequireSameFrames(Trajectory input, Trajectory other)
    {
        Timing.Shared([(input.Name, input.Timing), (other.Name, other.Timing)]);
        if (input.FrameCount != other.FrameCount)
        {
            throw EmmaException.Input(
                "LengthMismatch",
                $"'{input.Name}' has {Phrase.Count(input.FrameCount, "frame")}, but '{other.Name}' in -With has "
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
                $"'{input.Name}' starts at {input.StartTime:G10} {input.TimeUnit}, but '{other.Name}' in -With at "
                    + $"{other.StartTime:G10} {other.TimeUnit}. Import them with -Skip so that they start together."
            );
        }
    }

    /// <summary>Data without time stamps start at 0 for want of anything better.</summary>
    private static bool HasOwnStart(Trajectory trajectory)
    {
        bool hasTimeStamps = trajectory.Root.Import is { TimeStep: null } && trajectory.TimeUnit != Timing.Frames.Unit;
        return hasTimeStamps || trajectory.StartTime != 0;
    }

    /// <summary>A name that is taken gets a number, as in "rmsd#2".</summary>
    private static ColumnSet Join(ColumnSet first, ColumnSet second)
    {
        if (!first.IsNamed && !second.IsNamed)
            return ColumnSet.Numbered(first.Count + second.Count);
        List<string> names = [.. first.Names];
        HashSet<string> taken = [.. names];
        foreach (string name in second.Names)
        {
            string free = name;
            for (int number = 2; taken.Contains(free); number++)
                free = $"{name}#{number}";
            taken.Add(free);
            names.Add(free);
        }

        string UnitOf(int column) => column < first.Count ? first.UnitOf(column) : second.UnitOf(column - first.Count);
        return new ColumnSet(names.Count, column => names[column], UnitOf);
    }
}

internal sealed class JoinedColumns(Trajectory input, Trajectory other) : FrameSource
{
    /// <summary>1 MB, which is still in the cache when it is copied.</summary>
    private const int ValuesPerPiece = 1 << 18;

    /// <summary>The trajectory whose columns come last.</summary>
    public Trajectory Other => other;

    public override int FrameCount => input.FrameCount;

    public override int Dimension => input.Dimension + other.Dimension;

    public override int Width => Math.Max(Dimension, Math.Max(input.Frames.Width, other.Frames.Width));

    public override IEnumerable<string?> OtherFiles => other.SourceFiles();

    public override void Read(FrameRange range, Span<float> values, Span<PeriodicBox> boxes, RunContext run)
    {
        CopyColumns(input, range, values, firstColumn: 0, run);
        CopyColumns(other, range, values, firstColumn: input.Dimension, run);
    }

    private void CopyColumns(Trajectory part, FrameRange range, Span<float> values, int firstColumn, RunContext run)
    {
        int width = part.Dimension;
        int length = Math.Clamp(ValuesPerPiece / width, 1, Math.Max(1, range.Count));
        float[] buffer = ArrayPool<float>.Shared.Rent(length * width);
        foreach (var (offset, piece) in range.Split(length))
        {
            run.ThrowIfCancelled();
            var frames = part.View(piece, buffer, [], run);
            for (int i = 0; i < piece.Count; i++)
                frames.Slice(i * width, width).CopyTo(values[((offset + i) * Dimension + firstColumn)..]);
        }

        ArrayPool<float>.Shared.Return(buffer);
    }
}
