using System.Collections;

namespace EmmaPS.Commands;

/// <summary>Turns what PowerShell hands over into data that go with the frames of discrete trajectories.</summary>
internal static class FrameInputs
{
    /// <summary>The items of a list, or the one value.</summary>
    public static object?[] Items(object? value) =>
        Inputs.Bare(value) is IEnumerable list and not (string or IDictionary)
            ? [.. list.Cast<object?>().Select(Inputs.Bare)]
            : [Inputs.Bare(value)];

    /// <summary>Null unless the value is trajectories or projections.</summary>
    public static Trajectory[]? Trajectories(object value) =>
        Inputs.Bare(value) is not (double[] or float[] or int[])
        && Items(value) is [Trajectory or ITrajectorySource, ..] items
            ? [.. items.SelectMany(item => Inputs.Trajectories(item ?? ""))]
            : null;

    /// <summary>One list of numbers, or several.</summary>
    public static double[][] NumberLists(object value, string parameter) =>
        Items(value) is [IEnumerable and not string, ..] lists
            ? [.. lists.Select(list => Inputs.Numbers(list, parameter))]
            : [Inputs.Numbers(value, parameter)];

    /// <summary>
    /// One array per trajectory, from one list each or from one that runs through all; null if the lengths do not fit.
    /// </summary>
    public static T[][]? Split<T>(T[][] lists, IReadOnlyList<DiscreteTrajectory> trajectories) =>
        Split(lists, trajectories.Select(trajectory => trajectory.FrameCount).ToArray());

    public static T[][]? Split<T>(T[][] lists, int[] lengths)
    {
        if (lists.Select(list => list.Length).SequenceEqual(lengths))
            return lists;
        if (lists is not [var joined] || joined.Length != lengths.Sum(length => (long)length))
            return null;
        var parts = new T[lengths.Length][];
        int start = 0;
        for (int i = 0; i < parts.Length; i++)
        {
            int end = start + lengths[i];
            parts[i] = joined[start..end];
            start = end;
        }

        return parts;
    }
}
