using System.Buffers;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text;

namespace EmmaPS;

/// <summary>
/// DCD as NAMD writes it: Fortran records in the machine's byte order, CHARMM version 24, and the cell as lengths and
/// cosines.
/// </summary>
internal sealed class DcdEncoder(Trajectory trajectory, double nanometresPerUnit, RunContext run)
    : AtomEncoder(trajectory, run)
{
    public override void WriteHeader(Stream output)
    {
        var (firstStep, stepsPerFrame, picosecondsPerStep) = Steps();
        Span<int> control = stackalloc int[20];
        (control[0], control[1], control[2]) = (Trajectory.FrameCount, firstStep, stepsPerFrame);
        control[3] = int.CreateSaturating(firstStep + (long)stepsPerFrame * (Trajectory.FrameCount - 1));
        control[9] = BitConverter.SingleToInt32Bits((float)(picosecondsPerStep / DcdHeader.PicosecondsPerAkma));
        (control[10], control[19]) = (Trajectory.Frames.HasBox ? 1 : 0, 24);
        WriteRecord<byte>(output, [.. "CORD"u8, .. MemoryMarshal.AsBytes(control)]);
        WriteRecord<byte>(
            output,
            [.. BitConverter.GetBytes(1), .. Encoding.ASCII.GetBytes("REMARKS Written by EmmaPS".PadRight(80))]
        );
        WriteRecord(output, [AtomCount]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void WriteFrame(Stream output, int frame, ReadOnlySpan<float> values, PeriodicBox box)
    {
        if (Trajectory.Frames.HasBox)
        {
            WarnIfTurned(box);
            var (alpha, beta, gamma) = box.IsPeriodic ? box.Angles : (90, 90, 90);
            double a = box.A.Length() / nanometresPerUnit,
                b = box.B.Length() / nanometresPerUnit,
                c = box.C.Length() / nanometresPerUnit;
            WriteRecord(
                output,
                [a, double.CosPi(gamma / 180), b, double.CosPi(beta / 180), double.CosPi(alpha / 180), c]
            );
        }

        float[] row = ArrayPool<float>.Shared.Rent(AtomCount);
        for (int axis = 0; axis < 3; axis++)
        {
            for (int atom = 0; 3 * atom < values.Length; atom++)
                row[atom] = (float)(values[3 * atom + axis] / nanometresPerUnit);
            WriteRecord<float>(output, row.AsSpan(0, AtomCount));
        }

        ArrayPool<float>.Shared.Return(row);
    }

    private static void WriteRecord<T>(Stream output, ReadOnlySpan<T> content)
        where T : struct
    {
        var bytes = MemoryMarshal.AsBytes(content);
        var marker = MemoryMarshal.AsBytes([bytes.Length]);
        output.Write(marker);
        output.Write(bytes);
        output.Write(marker);
    }

    /// <summary>The header counts whole steps, so a frame is cut into as few as make the start time whole.</summary>
    private (int First, int PerFrame, double Picoseconds) Steps()
    {
        if (Trajectory.Timing.InPicoseconds is not { } step)
            return (0, 1, 0);
        double start = Trajectory.StartTime / Trajectory.TimeStep;
        int perFrame = Enumerable
            .Range(1, 10_000)
            .Where(parts => Math.Abs(start * parts) < int.MaxValue)
            .FirstOrDefault(
                parts => Math.Abs(start * parts - Math.Round(start * parts)) < 1e-4 && IsRound(step / parts),
                1
            );
        return (int.CreateSaturating(Math.Round(start * perFrame)), perFrame, step / perFrame);
    }

    /// <summary>
    /// The step is stored as a float32 in another unit, so only one of few digits comes back exactly.
    /// </summary>
    private static bool IsRound(double step) =>
        FrameTimes.Shortest(step, 1e-6 * step) is var read && Math.Abs(read - step) <= 1e-12 * step;
}
