namespace EmmaPS;

/// <summary>A NumPy array of float32 with one row per frame.</summary>
internal sealed class NpyEncoder(Trajectory trajectory) : FrameEncoder(trajectory)
{
    public override void WriteHeader(Stream output) =>
        NpyHeader.Write<float>(output, Trajectory.FrameCount, Trajectory.Dimension);

    public override void WriteFrame(Stream output, int frame, ReadOnlySpan<float> values, PeriodicBox box) =>
        NpyArray.WriteItems(output, values);
}
