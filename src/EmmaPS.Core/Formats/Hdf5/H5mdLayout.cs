using System.Numerics;

namespace EmmaPS;

/// <summary>
/// H5MD 1.0 and 1.1. A group of particles has a position and a box. Each is an
/// array if it is constant, and otherwise a group of the arrays value, step and time.
/// </summary>
internal static class H5mdLayout
{
    public static TrajectoryFile Open(Hdf5File content, IReadOnlyList<string>? wanted, RunContext run)
    {
        var file = content.File;
        string group = $"/particles/{ChooseGroup(content, wanted)}";
        var positions = Values(content, $"{group}/position")
            ?? throw file.NotA("an H5MD", "its positions are no numbers of 4 or 8 bytes");
        double? unit = Hdf5Units.NanometresPer(content, positions.Path);
        if (unit is null)
            run.Warn($"'{file}' names no unit of length, so its numbers are taken as nm.");
        var layout = Hdf5Frames.Layout.Of(positions, unit ?? 1, file);
        RequireOneOrder(content, group);
        layout = WithBoxes(layout, content, group, run);
        FrameTimes? times = null;
        if (content.Array($"{group}/position/time") is { Shape: [] or [> 0] } time)
        {
            double[] stored = Series(content, time, layout.FrameCount);
            layout = layout.CutTo(stored.Length, file, run);
            string[] writer = content.Has("/h5md/creator") ? content.Texts("/h5md/creator", "name") : [];
            times = Hdf5Units.Times(stored[..layout.FrameCount], Hdf5Units.Of(content, time.Path), time, writer);
        }

        return new TrajectoryFile(new Hdf5Frames(file, layout)) { Times = times, ArrayName = wanted?[0] };
    }

    private static string ChooseGroup(Hdf5File content, IReadOnlyList<string>? wanted)
    {
        string[] groups = [.. content.GroupsIn("/particles").Where(name => content.Has($"/particles/{name}/position"))];
        if (groups.Length == 0)
            throw content.File.Empty("positions");
        if (wanted is null && groups.Length == 1)
            return groups[0];
        if (wanted is [var name] && groups.Contains(name))
            return name;
        throw EmmaException.NotFound(
            "ArrayNotFound",
            $"The groups of particles in '{content.File}' are {Phrase.List(groups)}. "
                + "Choose one of them with Import-Trajectory -ArrayName."
        );
    }

    private static Hdf5Array? Values(Hdf5File content, string path) =>
        content.Array(content.IsGroup(path) ? $"{path}/value" : path);

    /// <summary>Steps or times. A single number is the interval, and its attribute offset the start.</summary>
    private static double[] Series(Hdf5File content, Hdf5Array array, int count)
    {
        double[] stored = array.ReadAll<double>();
        if (array.Shape.Length > 0)
            return stored;
        double start = content.Number(array.Path, "offset") ?? 0;
        double interval = FrameTimes.Shortest(stored[0], array.ItemBytes == 4 ? FrameTimes.Float32 * stored[0] : 0);
        return [.. Enumerable.Range(0, count).Select(frame => start + frame * interval)];
    }

    /// <summary>
    /// Parallel programs may write their particles in a new order in each frame, with ids beside them.
    /// </summary>
    private static void RequireOneOrder(Hdf5File content, string group)
    {
        if (
            content.Array($"{group}/id/value") is not { Shape: [> 1 and <= ReadLimits.Frames, <= ReadLimits.Atoms] } ids
        )
        {
            return;
        }
        var first = new long[ids.Shape[1]];
        var last = new long[ids.Shape[1]];
        ids.Read<long>(new FrameRange(0, 1), first);
        ids.Read<long>(new FrameRange((int)ids.Shape[0] - 1, 1), last);
        if (!first.SequenceEqual(last))
            throw content.File.Unsupported("has particles whose order changes from frame to frame", "Sort them by id.");
    }

    private static Hdf5Frames.Layout WithBoxes(Hdf5Frames.Layout layout, Hdf5File content, string group, RunContext run)
    {
        string path = $"{group}/box/edges";
        if (
            Values(content, path) is not { } edges
            || content.Texts($"{group}/box", "boundary") is ["none", "none", "none"]
        )
        {
            return layout;
        }

        // The edges are three lengths, or three vectors.
        bool changes = content.IsGroup(path);
        long[] shape = [.. edges.Shape.Skip(changes ? 1 : 0)];
        if (shape is not ([3] or [3, 3]))
            throw content.File.Damaged($"the array '{edges.Path}'", "a box is three lengths or three vectors");
        double unit = Hdf5Units.NanometresPer(content, edges.Path) ?? layout.NanometresPerUnit;
        float scale = (float)(unit / layout.NanometresPerUnit);
        PeriodicBox[] boxes =
        [
            .. edges.ReadAll<float>().Chunk(shape.Length == 1 ? 3 : 9).Select(box => BoxOf(box, scale)),
        ];
        if (changes && boxes.Length > 1)
        {
            boxes = AtStepsOfPositions(boxes, layout.FrameCount, content, group);
            layout = layout.CutTo(boxes.Length, content.File, run);
        }

        return layout with
        {
            Boxes = boxes,
        };
    }

    /// <summary>The box may be written more often than the positions.</summary>
    private static PeriodicBox[] AtStepsOfPositions(PeriodicBox[] boxes, int frameCount, Hdf5File content, string group)
    {
        var ofBoxes = content.Array($"{group}/box/edges/step");
        var ofFrames = content.Array($"{group}/position/step");
        if (Math.Abs(boxes.Length - frameCount) <= 1 || ofBoxes is null || ofFrames is null)
            return boxes;
        Dictionary<double, PeriodicBox> atStep = [];
        foreach (var (step, box) in Series(content, ofBoxes, boxes.Length).Zip(boxes))
            atStep[step] = box;
        double[] steps = Series(content, ofFrames, frameCount);
        if (!steps.All(atStep.ContainsKey))
            throw content.File.Damaged($"the group '{group}'", "it has positions at steps for which it has no box");
        return [.. steps.Select(step => atStep[step])];
    }

    private static PeriodicBox BoxOf(float[] edges, float scale)
    {
        float[] vectors = edges.Length == 9 ? edges : [edges[0], 0, 0, 0, edges[1], 0, 0, 0, edges[2]];
        return new PeriodicBox(
            scale * new Vector3(vectors),
            scale * new Vector3(vectors.AsSpan(3)),
            scale * new Vector3(vectors.AsSpan(6))
        );
    }
}
