namespace EmmaPS;

/// <summary>
/// The frames of an HDF5 file: MDTraj's, Amber's NetCDF-4, or H5MD. Boxes and times are read at the import.
/// </summary>
internal sealed class Hdf5Frames(InputFile file, Hdf5Frames.Layout layout)
    : CoordinateFrames(
        file,
        layout.AtomCount,
        layout.Boxes.Any(box => IsCell(box, layout.NanometresPerUnit)),
        layout.NanometresPerUnit
    )
{
    public override int FrameCount => layout.FrameCount;

    public static bool Recognizes(ReadOnlySpan<byte> head) => head is [0x89, (byte)'H', (byte)'D', (byte)'F', ..];

    /// <param name="groups">Chooses among the groups of particles of an H5MD file.</param>
    public static TrajectoryFile Open(InputFile file, IReadOnlyList<string>? groups, RunContext run)
    {
        if (!Recognizes(file.Head(4)))
            throw file.NotA("an HDF5", "it does not start with that format's signature");
        return Hdf5File.Use(file, run, [], (content, _) =>
        {
            if (content.Has("/coordinates"))
                return MdtrajLayout.Open(content, run);
            if (content.IsGroup("/particles"))
                return H5mdLayout.Open(content, groups, run);
            throw content.Has("/XYZList")
                ? file.Unsupported(
                    "is a trajectory of MSMBuilder 2 (.lh5)",
                    "Convert it to XTC with MDTraj's mdconvert."
                )
                : file.Unsupported(
                    "is HDF5 in another layout than MDTraj's, H5MD or Amber's NetCDF-4",
                    "Convert coordinates to XTC, and save other arrays as .npy."
                );
        });
    }

    protected override void ReadAhead(FileReader reader, FrameRange range, Span<float> values, RunContext run) =>
        Hdf5File.Use(reader.File, run, values, (content, target) =>
        {
            var positions = content.Array(layout.Path) ?? throw reader.File.Changed("has been replaced");

            // The rows of a single structure are its atoms.
            positions.Read(positions.Shape.Length == 2 ? new FrameRange(0, target.Length / 3) : range, target);
            return true;
        });

    protected override PeriodicBox ReadFrame(FileReader reader, int frame, Span<float> positions)
    {
        if (positions[^1] is > NetCdfFrames.Unwritten and < float.PositiveInfinity)
            throw reader.File.Damaged($"frame {frame}", "its coordinates were never written");
        return layout.Boxes.Length == 0 ? default : layout.Boxes[Math.Min(frame, layout.Boxes.Length - 1)];
    }

    /// <param name="Path">Of the positions.</param>
    internal sealed record Layout(string Path, int FrameCount, int AtomCount, double NanometresPerUnit)
    {
        /// <summary>In the unit of the positions: none, one for all frames, or one for each.</summary>
        public PeriodicBox[] Boxes { get; init; } = [];

        /// <summary>For an array of frames × atoms × 3, or of atoms × 3.</summary>
        public static Layout Of(Hdf5Array positions, double nanometresPerUnit, InputFile file)
        {
            if (positions.Shape is not ([_, > 0, 3] or [> 0, 3]))
                throw file.NotA("a coordinate", $"its array '{positions.Path}' does not have three numbers per atom");
            long frames = positions.Shape.Length == 3 ? positions.Shape[0] : 1;
            if (frames == 0)
                throw file.Empty("frames");
            return new Layout(
                positions.Path,
                ReadLimits.Require(frames, ReadLimits.Frames, "frames", file),
                ReadLimits.Require(positions.Shape[^2], ReadLimits.Atoms, "atoms", file),
                nanometresPerUnit
            );
        }

        /// <summary>
        /// A killed job can leave its arrays at different lengths. The frames that all of them have are kept.
        /// </summary>
        public Layout CutTo(int frameCount, InputFile file, RunContext run)
        {
            if (frameCount >= FrameCount)
                return this;
            file.WarnOfCutFrame(frameCount, run);
            return this with { FrameCount = frameCount };
        }
    }
}
