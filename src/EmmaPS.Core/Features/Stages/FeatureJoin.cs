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

        FramePairing.RequireSameOrder(inputs, others, "-With");
        return [.. inputs.Zip(others, new FeatureJoin().Apply)];
    }

    public Trajectory Apply(Trajectory input, Trajectory other)
    {
        input.RequireFeatures("Join-Feature");
        other.RequireFeatures("Join-Feature");
        Timing.Shared([(input.Name, input.Timing), (other.Name, other.Timing)]);
        FramePairing.RequireSameFrames(input, other, "-With");
        if (!joined.TryGetValue((input.Columns, other.Columns), out var columns))
        {
            columns = Join(input.Columns, other.Columns);
            joined[(input.Columns, other.Columns)] = columns;
        }

        return input.Derive(new JoinedColumns(input, other), columns);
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
