using System.Collections.ObjectModel;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace EmmaPS;

/// <summary>
/// Frames at equal times, each a row of coordinates or features. They are read or computed when asked for.
/// </summary>
public sealed class Trajectory
{
    /// <summary>1 MB of frames, so that even one small file keeps all threads busy.</summary>
    private const int ValuesPerShortBlock = 1 << 18;

    /// <summary>What .NET needs for an array beyond its numbers, with the reference to it.</summary>
    private const int BytesPerRow = 32;

    /// <summary>
    /// The collector would copy a row twice as it ages, but leaves a pinned one where it is. That pays for long rows.
    /// </summary>
    private const int LeastPinnedDimension = 1024;

    private volatile MemoryFrames? kept;

    internal Trajectory(string name, FrameSource frames, Timing timing, ColumnSet? columns = null)
    {
        Name = name;
        Frames = frames;
        Timing = timing;
        Columns = columns ?? ColumnSet.Numbered(frames.Dimension);
        kept = frames as MemoryFrames;
    }

    public string Name { get; }

    public int FrameCount => Frames.FrameCount;

    /// <summary>Numbers per frame: three per atom for coordinates.</summary>
    public int Dimension => Frames.Dimension;

    public double TimeStep => Timing.Step;

    public string TimeUnit => Timing.Unit;

    /// <summary>The time of frame 0, in <see cref="TimeUnit"/>.</summary>
    public double StartTime { get; internal init; }

    public ReadOnlyCollection<string> ColumnNames => Columns.Names;

    /// <summary>The file that the frames come from, through any number of steps; null for data from memory.</summary>
    public string? Path { get; internal init; }

    /// <summary>The atoms, if the columns are their coordinates.</summary>
    public Topology? Topology { get; internal init; }

    /// <summary>The trajectory that this one is computed from, frame for frame.</summary>
    public Trajectory? Source { get; private init; }

    /// <summary>The seed of the simulation that made the frames; null for any other trajectory.</summary>
    public int? Seed { get; internal init; }

    internal FrameSource Frames { get; }

    internal Timing Timing { get; }

    internal ColumnSet Columns { get; }

    /// <summary>The model that made this trajectory from <see cref="Source"/>.</summary>
    internal ITrajectorySource? Producer { get; private init; }

    /// <summary>How the frames were read from files; null if they are computed or come from memory.</summary>
    internal ImportRecord? Import { get; init; }

    /// <summary>For the result of <see cref="Thin"/>: what it was taken from.</summary>
    internal (Trajectory Whole, FrameRange Range)? ThinnedFrom { get; private init; }

    /// <summary>The trajectory as it was imported.</summary>
    internal Trajectory Root => Source?.Root ?? this;

    /// <summary>All frames row by row, if they are in memory.</summary>
    internal float[]? KeptValues => kept?.Values;

    /// <summary>Frames per block when one trajectory is read whole.</summary>
    private int ShortBlock => Math.Max(1, ValuesPerShortBlock / Frames.Width);

    /// <summary>One frame, counted from 0: x, y, z per atom in nm, or the features.</summary>
    public float[] GetFrame(int index)
    {
        RequireFrame(index);
        var frame = new float[Dimension];
        Read(new FrameRange(index, 1), frame, [], new RunContext());
        return frame;
    }

    /// <summary>All frames, one array each.</summary>
    public float[][] ToArray()
    {
        MemoryBudget.Require(
            ((double)sizeof(float) * Dimension + BytesPerRow) * FrameCount,
            $"'{Name}' as an array",
            "Use GetFrame, or import it with -Stride or -Select."
        );
        var rows = new float[FrameCount][];
        bool isPinned = Dimension >= LeastPinnedDimension;
        var run = new RunContext();
        TrajectorySet
            .Of([this], ShortBlock)
            .ForEachBlock("Reading", run, (block, values) =>
            {
                for (int i = 0; i < block.Range.Count; i++)
                {
                    float[] row = GC.AllocateUninitializedArray<float>(Dimension, isPinned);
                    values.Slice(i * Dimension, Dimension).CopyTo(row);
                    rows[block.Range[i]] = row;
                }
            });
        return rows;
    }

    /// <summary>All frames in one array, indexed [frame, column]. Quicker than <see cref="ToArray"/>.</summary>
    public float[,] ToMatrix()
    {
        if ((long)FrameCount * Dimension > Array.MaxLength)
            throw EmmaException.Limit("TooLarge", $"'{Name}' has more numbers than one array can hold. Use ToArray.");
        MemoryBudget.Require(
            (double)sizeof(float) * Dimension * FrameCount,
            $"'{Name}' as an array",
            "Use GetFrame, or import it with -Stride or -Select."
        );
        var matrix = new float[FrameCount, Dimension];
        Span<float> Values() =>
            MemoryMarshal.CreateSpan(
                ref Unsafe.As<byte, float>(ref MemoryMarshal.GetArrayDataReference(matrix)),
                matrix.Length
            );
        HugePages.Prefer(Values());
        ReadAll(Values, new RunContext());
        return matrix;
    }

    /// <summary>One column over all frames.</summary>
    public float[] GetColumn(string name) => ReadColumn(Columns.IndexOf(name), new RunContext());

    public override string ToString() => Name;

    /// <returns><paramref name="index"/>.</returns>
    internal static int RequireFrame(int index, string name, int frameCount) =>
        index >= 0 && index < frameCount
            ? index
            : throw EmmaException.Argument(
                "FrameOutOfRange",
                $"'{name}' has frames 0 to {frameCount - 1}, so there is no frame {index}."
            );

    internal void RequireFrame(int index) => RequireFrame(index, Name, FrameCount);

    internal float[] ReadColumn(int column, RunContext run)
    {
        var result = new float[FrameCount];
        TrajectorySet
            .Of([this])
            .ForEachBlock("Reading", run, (block, values) =>
            {
                for (int i = 0; i < block.Range.Count; i++)
                    result[block.Range[i]] = values[i * Dimension + column];
            });
        return result;
    }

    /// <summary>A trajectory with this one's name, file and times, whose frames are computed from it.</summary>
    internal Trajectory Derive(
        FrameSource frames,
        ColumnSet columns,
        ITrajectorySource? producer = null,
        Topology? topology = null
    ) =>
        new(Name, frames, Timing, columns)
        {
            StartTime = StartTime,
            Path = Path,
            Source = this,
            Producer = producer,
            Topology = topology,
        };

    /// <summary>Some of the frames, as a trajectory with the same chain of sources.</summary>
    internal Trajectory Thin(FrameRange range) =>
        new(
            Name,
            new ThinnedFrames(kept is null || Frames.HasBox ? Frames : kept, range),
            Timing.Strided(range.Stride),
            Columns
        )
        {
            StartTime = StartTime + Timing.TimeOf(range.Start),
            Path = Path,
            Topology = Topology,
            Source = Source?.Thin(range),
            Producer = Producer,
            Import = Import?.Thin(range),
            ThinnedFrom = (this, range),
        };

    /// <summary>Copies frames out; see <see cref="FrameSource.Read"/>.</summary>
    internal void Read(FrameRange range, Span<float> values, Span<PeriodicBox> boxes, RunContext run)
    {
        // Kept frames have no boxes.
        var source = boxes.IsEmpty ? kept ?? Frames : Frames;
        source.Read(range, values, boxes, run);
    }

    /// <summary>Writes all frames row by row into the <paramref name="target"/>, on all threads.</summary>
    internal void ReadAll(Func<Span<float>> target, RunContext run)
    {
        var blocks = new FrameRange(0, FrameCount).Split(ShortBlock).ToList();
        run.For(blocks.Count, i =>
        {
            var (offset, range) = blocks[i];
            Read(range, target().Slice(offset * Dimension, range.Count * Dimension), [], run);
        });
    }

    /// <summary>
    /// The frames of a range: straight from memory where possible, otherwise read into <paramref name="buffer"/>.
    /// </summary>
    internal ReadOnlySpan<float> View(FrameRange range, Span<float> buffer, Span<PeriodicBox> boxes, RunContext run)
    {
        if (kept is { } memory && range.Stride == 1 && boxes.IsEmpty)
            return memory.Values.AsSpan(range.Start * Dimension, range.Count * Dimension);
        var values = buffer[..(range.Count * Dimension)];
        Read(range, values, boxes, run);
        return values;
    }

    /// <summary>Lets go of kept frames that can be computed again, and gives their bytes.</summary>
    internal long Release()
    {
        if (Frames is MemoryFrames || KeptValues is not { } values)
            return 0;
        kept = null;
        return (long)values.Length * sizeof(float);
    }

    internal void Keep(float[] values) => kept = new MemoryFrames(values, Dimension);
}
