using System.Numerics;

namespace EmmaPS;

/// <summary>One file format for one trajectory.</summary>
internal abstract class FrameEncoder(Trajectory trajectory)
{
    protected Trajectory Trajectory => trajectory;

    public virtual void WriteHeader(Stream output) { }

    /// <summary>Several threads call this at once, each with its own stream.</summary>
    public abstract void WriteFrame(Stream output, int frame, ReadOnlySpan<float> values, PeriodicBox box);

    public virtual void WriteFooter(Stream output) { }

    /// <summary>In the trajectory's unit of time.</summary>
    protected double TimeOf(int frame) => trajectory.Timing.TimeAfter(trajectory.StartTime, frame);
}

/// <summary>
/// A format of molecular dynamics, which has times in ps and boxes with A along x and B in the xy plane.
/// </summary>
internal abstract class AtomEncoder : FrameEncoder
{
    private readonly RunContext run;

    protected AtomEncoder(Trajectory trajectory, RunContext run)
        : base(trajectory)
    {
        this.run = run;
        if (trajectory.Timing.InPicoseconds is null && trajectory.Timing != Timing.Frames)
        {
            run.Warn(
                $"The time step of '{trajectory.Name}' has no unit, so the file gets no times. "
                    + "Import it with a -TimeStep such as 10ps to keep them."
            );
        }
    }

    protected int AtomCount => Trajectory.Dimension / 3;

    /// <summary>
    /// Null if the trajectory's time has no physical unit: a made-up time would be read back as real.
    /// </summary>
    protected double? Picoseconds(int frame) => (Trajectory.Timing with { Step = TimeOf(frame) }).InPicoseconds;

    /// <summary>
    /// Turns the atoms together with their box until A lies along x and B in the xy plane, as simulations need it.
    /// </summary>
    protected static ReadOnlySpan<float> Upright(ReadOnlySpan<float> values, scoped ref PeriodicBox box)
    {
        if (!IsTurned(box))
            return values;
        var x = Vector3.Normalize(box.A);
        var z = Vector3.Normalize(Vector3.Cross(box.A, box.B));
        var y = Vector3.Cross(z, x);
        Vector3 Turn(Vector3 point) => new(Vector3.Dot(point, x), Vector3.Dot(point, y), Vector3.Dot(point, z));

        var turned = new float[values.Length];
        for (int at = 0; at < values.Length; at += 3)
            Turn(new Vector3(values[at..])).CopyTo(turned, at);

        // −C spans the same lattice, and makes a left-handed box right-handed.
        var c = Turn(box.C);
        box = new PeriodicBox(new Vector3(box.A.Length(), 0, 0), Turn(box.B) with { Z = 0 }, c.Z < 0 ? -c : c);
        return turned;
    }

    /// <summary>For formats that keep only the lengths and angles of a box.</summary>
    protected void WarnIfTurned(PeriodicBox box)
    {
        if (IsTurned(box))
        {
            run.Warn(
                $"The box of '{Trajectory.Name}' does not have its first vector along x and its second in the "
                    + "xy plane, and this format keeps only lengths and angles. "
                    + "Periodic distances from the new file will be wrong; XTC keeps the vectors."
            );
        }
    }

    protected EmmaException OutOfRange(int frame, int column, float value, string limit) =>
        EmmaException.Input(
            "CoordinateOutOfRange",
            $"In frame {frame} of '{Trajectory.Name}', {Trajectory.Columns.NameOf(column)} is {value} nm, "
                + $"and {limit}. Write a DCD file instead."
        );

    private static bool IsTurned(PeriodicBox box) => box.A.Y != 0 || box.A.Z != 0 || box.B.Z != 0;
}
