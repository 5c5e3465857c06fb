namespace EmmaPS;

/// <summary>
/// MDTraj's HDF5 files and Amber's NetCDF-4, which have the same arrays: coordinates, time, cell_lengths and
/// cell_angles. MDTraj's are in nm and may have a topology; Amber's are in Å and may have a scale_factor.
/// </summary>
internal static class MdtrajLayout
{
    public static TrajectoryFile Open(Hdf5File content, RunContext run)
    {
        var file = content.File;
        var positions = content.Array("/coordinates")
            ?? throw file.NotA("a coordinate", "its coordinates are no numbers of 4 or 8 bytes");
        bool isAmber = content.Texts("/", "Conventions").Any(name => name.Contains("AMBER", StringComparison.Ordinal));
        double usualUnit = isAmber ? CoordinateFrames.NanometresPerAngstrom : 1;
        double NanometresPer(string path) =>
            Scale(content, path) * (Hdf5Units.NanometresPer(content, path) ?? usualUnit);
        var layout = Hdf5Frames.Layout.Of(positions, NanometresPer(positions.Path), file);
        var lengths = content.Array("/cell_lengths");
        var angles = content.Array("/cell_angles");
        if (lengths is { Shape: [_, 3] or [3] } && angles is { Shape: [_, 3] or [3] })
        {
            double lengthScale = NanometresPer(lengths.Path) / layout.NanometresPerUnit;
            var boxes = Boxes(
                lengths.ReadAll<double>(),
                lengthScale,
                angles.ReadAll<double>(),
                Scale(content, angles.Path)
            );
            if (boxes.Length > 0)
                layout = layout.CutTo(boxes.Length, file, run) with { Boxes = boxes };
        }

        FrameTimes? times = null;
        if (content.Array("/time") is { Shape: [] or [> 0] } time)
        {
            double[] stored = time.ReadAll<double>();
            layout = layout.CutTo(stored.Length, file, run);
            times = Times(content, time, stored[..layout.FrameCount]);
        }

        var frames = new Hdf5Frames(file, layout);
        var topology = content.Text("/topology") is { } json ? MdtrajTopology.Read(json, frames, file, run) : null;
        return new TrajectoryFile(frames) { Times = times, Topology = topology };
    }

    private static double Scale(Hdf5File content, string path)
    {
        double scale = content.Number(path, "scale_factor") ?? 1;
        return scale is > 0 and < 1e9
            ? scale
            : throw content.File.Damaged($"the array '{path}'", $"its scale is {scale}");
    }

    private static PeriodicBox[] Boxes(double[] lengths, double lengthScale, double[] angles, double angleScale)
    {
        var boxes = new PeriodicBox[Math.Min(lengths.Length, angles.Length) / 3];
        for (int frame = 0, at = 0; frame < boxes.Length; frame++, at += 3)
        {
            if (lengths[at] > NetCdfFrames.Unwritten)
                continue;
            boxes[frame] = CoordinateFrames.Cell(
                [lengths[at] * lengthScale, lengths[at + 1] * lengthScale, lengths[at + 2] * lengthScale],
                [angles[at] * angleScale, angles[at + 1] * angleScale, angles[at + 2] * angleScale]
            );
        }

        return boxes;
    }

    private static FrameTimes? Times(Hdf5File content, Hdf5Array time, double[] stored)
    {
        if (stored[0] > NetCdfFrames.Unwritten)
            return null;
        string unit = Hdf5Units.Of(content, time.Path);
        var times = Hdf5Units.Times(stored, unit.Length == 0 ? "ps" : unit, time, content.Texts("/", "program"));
        double scale = Scale(content, time.Path);
        return times with { Values = [.. times.Values.Select(value => value * scale)] };
    }
}
