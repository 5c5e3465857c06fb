using System.Buffers;

namespace EmmaPS;

internal sealed record WriterOptions
{
    /// <summary>For text and CSV: the time of each frame comes first.</summary>
    public bool TimeColumn { get; init; }

    /// <summary>For text and CSV: no line of column names.</summary>
    public bool NoHeader { get; init; }

    /// <summary>For text: what stands between two numbers.</summary>
    public char Separator { get; init; } = '\t';

    /// <summary>For XTC and GRO: the decimal places of a nm that are kept.</summary>
    public int Precision { get; init; } = 3;

    /// <summary>
    /// For text, CSV and DCD: the unit of length to write, 0.1 for Å. Null is Å in DCD and leaves other values as they
    /// are.
    /// </summary>
    public double? NanometresPerUnit { get; init; }
}

/// <summary>
/// Streams a trajectory into a file: blocks are read and encoded on all threads and written in order.
/// </summary>
internal static class TrajectoryWriter
{
    private const int ValuesPerBlock = 1 << 17;

    /// <summary>Writes the file whole or not at all, and never over a file that the trajectory comes from.</summary>
    public static void Write(
        Trajectory trajectory,
        string path,
        ExportFormat format,
        RunContext run,
        WriterOptions? options = null
    )
    {
        var encoder = EncoderFor(trajectory, format.For(path), options ?? new WriterOptions(), run);
        AtomicFile.RequireNotInput(path, trajectory.SourceFiles());
        var blocks = new FrameRange(0, trajectory.FrameCount)
            .Split(Math.Max(1, ValuesPerBlock / trajectory.Frames.Width))
            .ToList();
        AtomicFile.Write(path, run, file =>
        {
            encoder.WriteHeader(file);
            run.MapInOrder(
                $"Writing {Path.GetFileName(path)}",
                blocks.Count,
                index => Encode(trajectory, blocks[index].Range, encoder, run),
                block => block.WriteTo(file)
            );
            encoder.WriteFooter(file);
        });
        run.Note(
            $"Wrote {Phrase.Count(trajectory.FrameCount, "frame")} of "
                + $"{Phrase.Count(trajectory.Dimension, "column")} to '{path}'."
        );
    }

    /// <summary>Refuses a trajectory that the format cannot hold.</summary>
    public static void RequireWritable(Trajectory trajectory, ExportFormat format)
    {
        if (!format.HoldsAtoms() || trajectory.Topology is not null)
            return;
        var columns = trajectory.Columns;
        bool NamesItsAxis(int column) => columns.NameOf(column).StartsWith("xyz"[column % 3]);
        bool areCoordinates =
            columns.Count % 3 == 0 && (!columns.IsNamed || Enumerable.Range(0, columns.Count).All(NamesItsAxis));
        if (!areCoordinates)
        {
            throw EmmaException.Argument(
                "NotCoordinates",
                $"A {format.Extension()} file holds x, y, z per atom, but '{trajectory.Name}' has "
                    + $"{Phrase.Count(columns.Count, "column")} such as '{columns.NameOf(0)}'. "
                    + Advice.Of($"Write it as text, {Option.TableFormats}.", $"Write it as text.")
            );
        }

        if (format is ExportFormat.Pdb or ExportFormat.Gro)
            trajectory.RequireTopology($"A {format.ToString().ToUpperInvariant()} file");
    }

    private static FrameEncoder EncoderFor(
        Trajectory trajectory,
        ExportFormat format,
        WriterOptions options,
        RunContext run
    )
    {
        RequireWritable(trajectory, format);
        if (format == ExportFormat.NetCdfRestart && trajectory.FrameCount != 1)
        {
            throw EmmaException.Argument(
                "SeveralFrames",
                $"A restart file holds one frame, but '{trajectory.Name}' has {trajectory.FrameCount:N0}. "
                    + "Give a folder and -PerFrame, or write a trajectory with the extension .nc."
            );
        }

        return format switch
        {
            ExportFormat.Pdb => new PdbEncoder(trajectory, run),
            ExportFormat.Xtc => new XtcEncoder(trajectory, options.Precision, run),
            ExportFormat.Dcd => new DcdEncoder(
                trajectory,
                options.NanometresPerUnit ?? CoordinateFrames.NanometresPerAngstrom,
                run
            ),
            ExportFormat.Gro => new GroEncoder(trajectory, options.Precision, run),
            ExportFormat.NetCdf => new NetCdfEncoder(trajectory, isRestart: false, run),
            ExportFormat.NetCdfRestart => new NetCdfEncoder(trajectory, isRestart: true, run),
            ExportFormat.Npy => new NpyEncoder(trajectory),
            _ => new TableEncoder(trajectory, format == ExportFormat.Csv, options),
        };
    }

    private static MemoryStream Encode(Trajectory trajectory, FrameRange range, FrameEncoder encoder, RunContext run)
    {
        int dimension = trajectory.Dimension;
        float[] buffer = ArrayPool<float>.Shared.Rent(range.Count * dimension);
        var boxes = new PeriodicBox[trajectory.Frames.HasBox ? range.Count : 0];
        var values = trajectory.View(range, buffer, boxes, run);
        var output = new MemoryStream(values.Length * sizeof(float));
        for (int i = 0; i < range.Count; i++)
            encoder.WriteFrame(output, range[i], values.Slice(i * dimension, dimension), boxes.ElementAtOrDefault(i));
        ArrayPool<float>.Shared.Return(buffer);
        return output;
    }
}
