using System.Globalization;

namespace EmmaPS.Emma;

/// <summary>Columns of numbers with no header, as EMMA prints its results.</summary>
internal static class Table
{
    /// <summary>From here on, the format "0.0" would drop digits: it keeps 15.</summary>
    private const double LargestPlain = 1e15;

    /// <summary>The digits that read back exactly. A whole number ends in ".0".</summary>
    public static string Number(double value)
    {
        bool isWhole = double.IsInteger(value) && Math.Abs(value) < LargestPlain;
        return value.ToString(isWhole ? "0.0" : "R", CultureInfo.InvariantCulture);
    }

    public static string Line(params IEnumerable<double> values) => string.Join(' ', values.Select(Number));

    public static void Write(string path, IEnumerable<IEnumerable<double>> rows, RunContext run) =>
        AtomicFile.WriteText(path, run, writer =>
        {
            foreach (var row in rows)
            {
                run.ThrowIfCancelled();
                writer.WriteLine(Line(row));
            }
        });
}
