using System.Runtime.InteropServices;
using System.Text;

namespace EmmaPS;

/// <summary>A NumPy array of float32 with one row per frame.</summary>
internal sealed class NpyEncoder(Trajectory trajectory) : FrameEncoder(trajectory)
{
    public override void WriteHeader(Stream output)
    {
        string header = $"{{'descr': '<f4', 'fortran_order': False, 'shape': ({Trajectory.FrameCount}, {Trajectory.Dimension}), }}".PadRight(117) + "\n";
        output.Write([0x93, .. "NUMPY"u8, 1, 0, (byte)header.Length, 0, .. Encoding.ASCII.GetBytes(header)]);
    }

    public override void WriteFrame(Stream output, int frame, ReadOnlySpan<float> values, PeriodicBox box) => output.Write(MemoryMarshal.AsBytes(values));
}
