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
        long lastStep = firstStep + (long)stepsPerFrame * (Trajectory.FrameCount - 1);
        float akmaPerStep = (float)(picosecondsPerStep / DcdHeader.PicosecondsPerAkma);
        Span<int> control = stackalloc int[DcdControl.Count];
        control[DcdControl.FrameCount] = Trajectory.FrameCount;
        control[DcdControl.FirstStep] = firstStep;
        control[DcdControl.StepsPerFrame] = stepsPerFrame;
        control[DcdControl.LastStep] = int.CreateSaturating(lastStep);
        control[DcdControl.StepLength] = BitConverter.SingleToInt32Bits(akmaPerStep);
        control[DcdControl.HasCell] = Trajectory.Frames.HasBox ? 1 : 0;
        control[DcdControl.Version] = DcdHeader.NamdVersion;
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
            double a = box.A.Length() / nanometresPerUnit;
            double b = box.B.Length() / nanometresPerUnit;
            double c = box.C.Length() / nanometresPerUnit;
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
        bool Fits(int parts)
        {
            double firstStep = start * parts;
            bool isWhole = Math.Abs(firstStep - Math.Round(firstStep)) < 1e-4;
            return Math.Abs(firstStep) < int.MaxValue && isWhole && IsRound(step / parts);
        }

        int perFrame = Enumerable.Range(1, 10_000).FirstOrDefault(Fits, 1);
        return (int.CreateSaturating(Math.Round(start * perFrame)), perFrame, step / perFrame);
    }

    /// <summary>
    /// The step is stored as a float32 in another unit, so only one of few digits comes back exactly.
    /// </summary>
    private static bool IsRound(double step) => Math.Abs(DcdHeader.TidyStep(step) - step) <= 1e-12 * step;
}
