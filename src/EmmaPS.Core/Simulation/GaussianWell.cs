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

        return double.IsNormal(row[3] * row[3]) && double.IsNormal(row[4] * row[4]) && row[3] > 0 && row[4] > 0
            ? new GaussianWell(row[0], row[1], row[2], row[3], row[4], row.Length == 6 ? row[5] : 0)
            : throw EmmaException.Argument(
                "InvalidWell",
                $"{place} has the widths {row[3]} and {row[4]}. Both must be above zero."
            );
    }
}
