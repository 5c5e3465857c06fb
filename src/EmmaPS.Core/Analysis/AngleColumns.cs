namespace EmmaPS;

/// <summary>Recognizes raw angles, which a linear method would see jump where they wrap round.</summary>
internal static class AngleColumns
{
    public static bool AreMarked(ColumnSet columns) =>
        Enumerable.Range(0, columns.Count).Any(column => columns.UnitOf(column) == ColumnSet.Radians);

    /// <summary>
    /// Whether the columns can go through dihedral PCA. A table with no units can if a column fills exactly one turn in
    /// radians and none exceeds one; there is a warning for other columns that fill a turn.
    /// </summary>
    public static bool NeedEmbedding(TrajectorySet set, RunContext run)
    {
        if (AreMarked(set.Columns))
            return true;
        if (set.Trajectories[0].Source is not null)
            return false;
        set.Keep(run);
        var ranges = RegularGrid.Ranges(set, run);
        int[] all = [.. Enumerable.Range(0, set.Dimension)];
        int[] radians = Array.FindAll(all, column => Fills(ranges[column], Math.Tau));
        int[] degrees = Array.FindAll(all, column => Fills(ranges[column], 360));
        int[] suspects = [.. radians, .. degrees];
        bool isPlain = all.All(column => SaysNothing(set.Columns, column));
        if (radians.Length > 0 && isPlain && ranges.All(range => IsWithin(range, Math.Tau)))
            return true;
        if (suspects.Length > 0)
        {
            var names = suspects.Select(column => $"'{set.Columns.NameOf(column)}'");
            run.Warn(
                "These columns span a full turn, like raw angles, but are used as they are: "
                    + $"{Phrase.List(names, 4)}. "
                    + "If they are angles, give their cosines and sines, or use -Projection None."
            );
        }

        return false;
    }

    /// <summary>Whether neither a unit nor the name tells what the column holds.</summary>
    private static bool SaysNothing(ColumnSet columns, int column) =>
        columns.UnitOf(column).Length == 0 && !columns.NameOf(column).StartsWith("cos(", StringComparison.Ordinal);

    private static bool Fills((double Low, double High) range, double turn) =>
        IsWithin(range, turn) && range.High - range.Low > 0.98 * turn;

    /// <summary>In [−turn/2, turn/2] or [0, turn], with room for numbers that were written with few digits.</summary>
    private static bool IsWithin((double Low, double High) range, double turn) =>
        (range.Low >= -0.501 * turn && range.High <= 0.501 * turn) || (range.Low >= 0 && range.High <= 1.001 * turn);
}
