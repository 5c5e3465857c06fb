using System.Numerics;
using System.Runtime.CompilerServices;

namespace EmmaPS;

/// <summary>The frames of a molecular dynamics file, read on demand and converted to nm.</summary>
internal abstract class CoordinateFrames(InputFile file, int atomCount, bool hasBox, double nanometresPerUnit = 1)
    : FrameSource
{
    public const double NanometresPerAngstrom = 0.1;

    private int atomsRead = atomCount;
    private float scale = (float)nanometresPerUnit;

    public sealed override int Dimension => 3 * atomsRead;

    public sealed override bool HasBox => hasBox;

    public double NanometresPerUnit => nanometresPerUnit;

    protected int AtomCount { get; } = atomCount;

    /// <summary>The same frames, ending after <paramref name="count"/> atoms.</summary>
    public CoordinateFrames FirstAtoms(int count)
    {
        var fewer = (CoordinateFrames)MemberwiseClone();
        fewer.atomsRead = count;
        return fewer;
    }

    /// <summary>The same frames in another unit than nm. In the file's own unit they are its numbers exactly.</summary>
    public CoordinateFrames InUnit(double nanometres)
    {
        var rescaled = (CoordinateFrames)MemberwiseClone();
        rescaled.scale = (float)(nanometresPerUnit / nanometres);
        return rescaled;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public sealed override void Read(FrameRange range, Span<float> values, Span<PeriodicBox> boxes, RunContext run)
    {
        using var reader = file.Open();
        ReadAhead(reader, range, values[..(range.Count * Dimension)], run);
        for (int i = 0; i < range.Count; i++)
        {
            run.ThrowIfCancelled();
            var positions = values.Slice(i * Dimension, Dimension);
            var box = ReadFrame(reader, range[i], positions);
            int fault = BinaryNumbers.ScaleAndCheck(positions, scale);
            if (fault >= 0)
            {
                throw EmmaException.Input(
                    "InvalidNumber",
                    $"Atom {fault / 3} in frame {range[i]} of '{file}' has the coordinate {positions[fault]}. "
                        + "The simulation has blown up, or the file is damaged."
                );
            }

            if (boxes.IsEmpty)
                continue;
            if (!Vector3.AllWhereAllBitsSet(Vector3.IsFinite(box.A + box.B + box.C)))
                throw file.Damaged($"frame {range[i]}", "its periodic box is not a possible cell");
            boxes[i] = IsCell(box, nanometresPerUnit)
                ? new PeriodicBox(box.A * scale, box.B * scale, box.C * scale)
                : default;
        }
    }

    /// <summary>
    /// A cell from lengths and angles in degrees; none if a length is zero, as in a simulation without one.
    /// </summary>
    internal static PeriodicBox Cell(ReadOnlySpan<double> lengths, ReadOnlySpan<double> angles) =>
        lengths.Contains(0)
            ? default
            : PeriodicBox.FromLengthsAndAngles(lengths[0], lengths[1], lengths[2], angles[0], angles[1], angles[2]);

    /// <summary>
    /// NAMD, VMD and PDB files have a cube of 1 Å for no cell, and GROMACS carries it over into its own formats.
    /// </summary>
    internal static bool IsCell(PeriodicBox box, double nanometres)
    {
        float longestEdge = Math.Max(box.A.Length(), Math.Max(box.B.Length(), box.C.Length()));
        bool isPlaceholder = longestEdge * nanometres < 1.01 * NanometresPerAngstrom;
        return box.IsPeriodic && !isPlaceholder;
    }

    /// <summary>
    /// For a format that is read in blocks. <see cref="ReadFrame"/> then finds its positions in place.
    /// </summary>
    protected virtual void ReadAhead(FileReader reader, FrameRange range, Span<float> values, RunContext run) { }

    /// <summary>
    /// Reads as many atoms as <paramref name="positions"/> has room for, and the box, in the file's unit.
    /// </summary>
    protected abstract PeriodicBox ReadFrame(FileReader reader, int frame, Span<float> positions);
}
