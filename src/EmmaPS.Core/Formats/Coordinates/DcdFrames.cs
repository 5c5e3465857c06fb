using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace EmmaPS;

/// <summary>
/// CHARMM, NAMD and X-PLOR DCD, in Å. A frame is a cell if the header says so, and one Fortran record each for x, y, z
/// and perhaps a fourth dimension. Fixed atoms are in the first frame only.
/// </summary>
internal sealed class DcdFrames(InputFile file, DcdHeader header, int frameCount, bool hasBox)
    : CoordinateFrames(file, header.AtomCount, hasBox, NanometresPerAngstrom)
{
    /// <summary>
    /// Later CHARMM versions store the cell as a shape matrix. NAMD, VMD and OpenMM all claim version 24.
    /// </summary>
    private const int LastVersionWithAngles = 25;

    /// <summary>cpptraj claims this version when it stores a, b, c, α, β, γ in that order.</summary>
    private const int VersionInOrder = 21;

    public override int FrameCount => frameCount;

    public static TrajectoryFile Open(InputFile file, RunContext run)
    {
        using var reader = file.Open();
        var header = DcdHeader.Read(reader);

        // The header's count is often wrong, so the file's length decides.
        long afterFirst = file.Length - header.OffsetOf(1);
        long wholeFrames = afterFirst < 0 ? 0 : 1 + afterFirst / header.FrameBytes(1);
        int count = ReadLimits.Require(wholeFrames, ReadLimits.Frames, "frames", file);
        for (int frame = 0; frame <= count && header.OffsetOf(frame) + header.MarkerBytes <= file.Length; frame++)
        {
            run.ThrowIfCancelled();
            int firstRecordBytes = header.HasCell ? DcdHeader.CellBytes : header.AxisBytes(frame);
            header.RequireMarker(reader, header.OffsetOf(frame), firstRecordBytes, frame);
        }

        if (header.OffsetOf(count) < file.Length)
            file.WarnOfCutFrame(count, run);
        else if (count == 0)
            throw file.Empty("frames");
        else if (header.ClaimedFrames > count)
            file.WarnOfMissingFrames(header.ClaimedFrames, count, run);
        bool hasBox = header.HasCell && IsCell(ReadCell(reader, header, 0), NanometresPerAngstrom);
        var times = header.Step is { } step ? FrameTimes.Even(header.StartTime, step, count) : null;
        return new TrajectoryFile(new DcdFrames(file, header, count, hasBox))
        {
            Times = header.MayBeConverted ? times?.Converted() : times,
        };
    }

    protected override PeriodicBox ReadFrame(FileReader reader, int frame, Span<float> positions)
    {
        if (frame > 0 && header.FreeAtoms is not null)
            ReadAxes(reader, 0, null, positions);
        var box = header.HasCell ? ReadCell(reader, header, frame) : default;
        ReadAxes(reader, frame, frame > 0 ? header.FreeAtoms : null, positions);
        return box;
    }

    /// <summary>
    /// Six numbers: a, γ, b, β, α, c with degrees or cosines, or the lower triangle of the symmetric matrix of cell
    /// vectors.
    /// </summary>
    private static PeriodicBox ReadCell(FileReader reader, DcdHeader header, int frame)
    {
        var bytes = header.Record(reader, header.OffsetOf(frame), DcdHeader.CellBytes, DcdHeader.CellBytes, frame);
        Span<double> cell = stackalloc double[6];
        for (int i = 0; i < cell.Length; i++)
            cell[i] = bytes.RealAt(i * sizeof(double), sizeof(double), header.BigEndian);
        Span<double> angles = [cell[4], cell[3], cell[1]];
        double least = Math.Min(angles[0], Math.Min(angles[1], angles[2]));
        double most = Math.Max(angles[0], Math.Max(angles[1], angles[2]));
        bool cosines = least >= -1 && most <= 1;
        bool degrees = !cosines && least > 0 && most < 180;

        // Without cpptraj's title, three right angles in the usual places still show the usual order.
        bool isInOrder = header.Version == VersionInOrder && !cosines;
        if (isInOrder && (header.IsFromCpptraj || angles is not [90, 90, 90]))
            return Cell(cell[..3], cell[3..]);

        // Older releases of cpptraj wrote cosines under a later version number.
        bool claimsShapeMatrix = header.Version > LastVersionWithAngles && !(cosines && header.IsFromCpptraj);
        bool isShapeMatrix = claimsShapeMatrix ? angles is not [90, 90, 90] : !cosines && !degrees;
        if (isShapeMatrix)
        {
            return new PeriodicBox(
                Row(cell[0], cell[1], cell[3]),
                Row(cell[1], cell[2], cell[4]),
                Row(cell[3], cell[4], cell[5])
            );
        }

        if (cosines)
        {
            foreach (ref double angle in angles)
                angle = double.AcosPi(angle) * 180;
        }

        return Cell([cell[0], cell[2], cell[5]], angles);

        static Vector3 Row(double x, double y, double z) => new((float)x, (float)y, (float)z);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ReadAxes(FileReader reader, int frame, int[]? atoms, Span<float> positions)
    {
        long offset = header.OffsetOf(frame) + (header.HasCell ? header.Framed(DcdHeader.CellBytes) : 0);
        int length = header.AxisBytes(frame);
        int wanted = positions.Length / 3;
        bool swap = header.BigEndian;
        var bits = MemoryMarshal.Cast<float, int>(positions);
        for (int axis = 0; axis < 3; axis++, offset += header.Framed(length))
        {
            int wantedBytes = atoms is null ? sizeof(float) * wanted : length;
            var values = MemoryMarshal.Cast<byte, int>(header.Record(reader, offset, length, wantedBytes, frame));
            for (int i = 0; i < values.Length; i++)
            {
                int atom = atoms is null ? i : atoms[i];
                if (atom < wanted)
                    bits[3 * atom + axis] = swap ? BinaryPrimitives.ReverseEndianness(values[i]) : values[i];
            }
        }
    }
}
