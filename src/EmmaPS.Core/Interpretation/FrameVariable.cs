namespace EmmaPS;

/// <summary>
/// One quantity of a frame: a column, or an angle from a column in radians or from its cosine and sine. It is read as
/// a point, (x, 0) or (cos, sin), so that one formula serves numbers and angles.
/// </summary>
/// <param name="SineColumn">Where <paramref name="Column"/> holds a cosine; otherwise null.</param>
internal sealed record FrameVariable(string Name, string Unit, int Column, int? SineColumn = null)
{
    public bool IsAngle { get; } = Unit == ColumnSet.Radians;

    public static FrameVariable At(ColumnSet columns, int column) =>
        new(columns.NameOf(column), columns.UnitOf(column), column);

    /// <summary>Every column, with each pair cos(x) and sin(x) as the one angle x.</summary>
    public static FrameVariable[] All(ColumnSet columns)
    {
        string[] names = [.. columns.Names];
        var sines = names
            .Index()
            .Where(entry => entry.Item.StartsWith("sin(", StringComparison.Ordinal))
            .DistinctBy(entry => entry.Item)
            .ToDictionary(entry => "cos" + entry.Item[3..], entry => entry.Index);
        HashSet<int> paired = [.. names.Where(sines.ContainsKey).Select(name => sines[name])];
        FrameVariable VariableAt(int column) =>
            sines.TryGetValue(names[column], out int sine)
                ? new FrameVariable(names[column][4..].TrimEnd(')'), ColumnSet.Radians, column, sine)
                : At(columns, column);
        return [.. Enumerable.Range(0, names.Length).Except(paired).Select(VariableAt)];
    }

    public (double X, double Y) Read(ReadOnlySpan<float> frame)
    {
        if (SineColumn is { } sine)
            return (frame[Column], frame[sine]);
        if (!IsAngle)
            return (frame[Column], 0);
        var (y, x) = Math.SinCos(frame[Column]);
        return (x, y);
    }

    /// <summary>The mean, or the mean direction of an angle.</summary>
    public double MeanOf(PointMoments moments) => IsAngle ? Math.Atan2(moments.MeanY, moments.MeanX) : moments.MeanX;

    /// <summary>For angles, the short way round.</summary>
    public double Difference(double value, double other) =>
        IsAngle ? Math.IEEERemainder(value - other, Math.Tau) : value - other;
}
