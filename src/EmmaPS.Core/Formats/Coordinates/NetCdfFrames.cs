namespace EmmaPS;

/// <summary>
/// Amber's NetCDF trajectories and restart files: the variables coordinates, time, cell_lengths and cell_angles.
/// </summary>
internal sealed class NetCdfFrames(InputFile file, NetCdfFrames.Layout layout, int frameCount, bool hasBox)
    : CoordinateFrames(
        file,
        (int)layout.Coordinates.SliceShape[0],
        hasBox,
        layout.Coordinates.Scale * NanometresPer(layout.Coordinates, file)
    )
{
    /// <summary>NetCDF fills what was never written with 9.97e36.</summary>
    public const float Unwritten = 9.9e36f;

    public override int FrameCount => frameCount;

    public static TrajectoryFile Open(InputFile file, RunContext run)
    {
        using var reader = file.Open();
        var header = new NetCdfHeader(reader);
        var coordinates = header.Variables.GetValueOrDefault("coordinates");
        if (coordinates is not { RealBytes: > 0, SliceShape: [> 0, 3], Scale: > 0 and < 1e9 })
        {
            throw file.NotA("an Amber NetCDF", "it has no variable 'coordinates' with three numbers per atom");
        }

        long atoms = coordinates.SliceShape[0];
        ReadLimits.Require(atoms, ReadLimits.Atoms, "atoms", file);
        var layout = new Layout(
            coordinates,
            Optional("cell_lengths", 3),
            Optional("cell_angles", 3),
            header.RecordBytes
        );
        int count = coordinates.InRecords ? CountFrames(header, file, run) : 1;

        // Proves that the file is as long as its atoms need, before anything is allocated for them.
        long end = layout.OffsetOf(coordinates, count - 1) + 3 * atoms * coordinates.RealBytes;
        reader.Read(end - 1, 1);
        FrameTimes? times = null;
        if (Optional("time") is { } time)
        {
            var stamps = new double[count];
            for (int frame = 0; frame < count; frame++)
            {
                run.ThrowIfCancelled();
                layout.Read(reader, time, frame, stamps.AsSpan(frame, 1));
            }

            times = FrameTimes.InNamedUnit(stamps, time.Units is "" ? "ps" : time.Units, FrameTimes.Float32);
            if (FrameTimes.IsConverter(header.Program))
                times = times.Converted();
        }

        bool hasBox = IsCell(ReadCell(reader, layout, 0), coordinates.Scale * NanometresPer(coordinates, file));
        return new TrajectoryFile(new NetCdfFrames(file, layout, count, hasBox)) { Times = times };

        NetCdfVariable? Optional(string name, params long[] shape)
        {
            var found = header.Variables.GetValueOrDefault(name);
            return found is { RealBytes: > 0 } && found.SliceShape.SequenceEqual(shape) ? found : null;
        }
    }

    protected override PeriodicBox ReadFrame(FileReader reader, int frame, Span<float> positions)
    {
        long offset = layout.OffsetOf(layout.Coordinates, frame);
        reader.CopyReals(offset, layout.Coordinates.RealBytes, positions);
        return positions[^1] > Unwritten
            ? throw reader.File.DamagedFrame(frame, offset, "its coordinates were never written")
            : ReadCell(reader, layout, frame);
    }

    private static int CountFrames(NetCdfHeader header, InputFile file, RunContext run)
    {
        var (present, rest) = Math.DivRem(Math.Max(0, file.Length - header.FirstRecordAt), header.RecordBytes);

        // The header's count is updated after the frame, or only when the writer closes the file.
        int count = ReadLimits.Require(present, ReadLimits.Frames, "frames", file);
        if (rest > 0)
            file.WarnOfCutFrame(count, run);
        else if (count == 0)
            throw file.Empty("frames");
        else if (header.RecordCount > count)
            file.WarnOfMissingFrames(header.RecordCount, count, run);
        return count;
    }

    /// <summary>In the unit of the stored coordinates.</summary>
    private static PeriodicBox ReadCell(FileReader reader, Layout layout, int frame)
    {
        if (layout.Lengths is null || layout.Angles is null)
            return default;
        Span<double> lengths = stackalloc double[3];
        Span<double> angles = stackalloc double[3];
        layout.Read(reader, layout.Lengths, frame, lengths);
        layout.Read(reader, layout.Angles, frame, angles);
        double scale =
            NanometresPer(layout.Lengths, reader.File)
            / NanometresPer(layout.Coordinates, reader.File)
            / layout.Coordinates.Scale;
        return lengths[0] > Unwritten
            ? default
            : Cell([lengths[0] * scale, lengths[1] * scale, lengths[2] * scale], angles);
    }

    private static double NanometresPer(NetCdfVariable lengths, InputFile file) =>
        lengths.Units switch
        {
            "" or "angstrom" or "angstroms" => NanometresPerAngstrom,
            "nanometer" or "nanometers" or "nm" => 1,
            var other => throw file.Unsupported($"has lengths in '{other}'", "Amber's convention is angstrom."),
        };

    internal sealed record Layout(
        NetCdfVariable Coordinates,
        NetCdfVariable? Lengths,
        NetCdfVariable? Angles,
        long RecordBytes
    )
    {
        public long OffsetOf(NetCdfVariable variable, int frame) =>
            variable.Offset + (variable.InRecords ? frame * RecordBytes : 0);

        public void Read(FileReader reader, NetCdfVariable variable, int frame, Span<double> values)
        {
            var bytes = reader.Read(OffsetOf(variable, frame), values.Length * variable.RealBytes);
            for (int i = 0; i < values.Length; i++)
                values[i] = variable.Scale * bytes.RealAt(i * variable.RealBytes, variable.RealBytes);
        }
    }
}
