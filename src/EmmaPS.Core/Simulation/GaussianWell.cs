namespace EmmaPS;

/// <summary>
/// U = −Depth exp(−u²/2σx² − v²/2σy²), where u and v are measured from (X, Y) along axes that are turned
/// counterclockwise by Rotation radians. A negative depth makes a hill.
/// </summary>
public sealed record GaussianWell(double Depth, double X, double Y, double SigmaX, double SigmaY, double Rotation = 0)
{
    /// <summary>The well of a row "I μx μy σx σy [rotation]" that stood in <paramref name="place"/>.</summary>
    internal static GaussianWell FromRow(ReadOnlySpan<double> row, string place)
    {
        if (row.Length is not (5 or 6))
        {
            throw EmmaException.Argument(
                "InvalidWell",
                $"{place} has {Phrase.Count(row.Length, "number")}. A well is: "
                    + "depth, x, y, width in x, width in y, and optionally a rotation in radians."
            );
        }

        static bool IsWidth(double sigma) => sigma > 0 && double.IsNormal(sigma * sigma);
        double rotation = row.Length == 6 ? row[5] : 0;
        return IsWidth(row[3]) && IsWidth(row[4])
            ? new GaussianWell(Depth: row[0], X: row[1], Y: row[2], SigmaX: row[3], SigmaY: row[4], rotation)
            : throw EmmaException.Argument(
                "InvalidWell",
                $"{place} has the widths {row[3]} and {row[4]}. Both must be above zero."
            );
    }
}
