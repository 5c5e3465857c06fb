using System.Collections;

namespace EmmaPS.Commands;

/// <summary>Turns what PowerShell hands over into potentials and start points.</summary>
internal static class SimulationInputs
{
    private static readonly string[] WellKeys = ["Depth", "X", "Y", "SigmaX", "SigmaY", "Rotation"];

    /// <summary>A potential, or wells as rows, hashtables or a file; the tutorial's potential for null.</summary>
    public static GaussianPotential Potential(PSCmdlet command, object? value, string parameter)
    {
        switch (Inputs.Bare(value))
        {
            case null:
                return GaussianPotential.Tutorial;
            case GaussianPotential potential:
                return potential;
            case NumberMatrix matrix:
                return Potential(command, matrix.ToArray(), parameter);
            case var file when command.FileNamedBy(file) is { } path:
                return PotentialFile.Read(path, new RunContext());
            case IEnumerable list
            and not (string or IDictionary)
                when list.Cast<object?>().Select(Inputs.Bare).All(item => item is not (ValueType or string)):
                return new(
                    list.Cast<object?>().Select((well, index) => Well(well, $"Well {index + 1} of {parameter}"))
                );
            default:
                return new([Well(value, parameter)]);
        }
    }

    /// <summary>One pair x, y, or a list of pairs.</summary>
    public static (double X, double Y)[] Points(object value, string parameter) =>
        Inputs.Rows(value, parameter) switch
        {
            [[var x], [var y]] => [(x, y)],
            [[_, _], ..] rows => [.. rows.Select(row => (row[0], row[1]))],
            _ => throw EmmaException.Argument(
                "InvalidStart",
                $"-{parameter} takes a point such as 0, 0 or several such as (0, 0), (10, 10)."
            ),
        };

    /// <summary>One trajectory per start, unless more are asked for.</summary>
    public static int TrajectoryCount(int? wanted, int? startCount) =>
        wanted < startCount
            ? throw EmmaException.Argument(
                "ConflictingParameters",
                $"-Start has {startCount} starts, but -TrajectoryCount is only {wanted}."
            )
            : wanted ?? startCount ?? 1;

    private static GaussianWell Well(object? value, string place) =>
        GaussianWell.FromRow(
            Inputs.Bare(value) switch
            {
                GaussianWell well => [well.Depth, well.X, well.Y, well.SigmaX, well.SigmaY, well.Rotation],
                IDictionary table => RowOf(table, place),
                _ => Inputs.Numbers(value, place),
            },
            place
        );

    private static double[] RowOf(IDictionary table, string place)
    {
        var given = table
            .Keys.Cast<object>()
            .ToLookup(key => $"{key}", key => table[key], StringComparer.OrdinalIgnoreCase);
        string? fault = given
            .Select(entry => entry.Key)
            .Except(WellKeys, StringComparer.OrdinalIgnoreCase)
            .Select(key => $"has the unknown key '{key}'")
            .Concat(WellKeys[..^1].Where(key => !given.Contains(key)).Select(key => $"has no {key}"))
            .FirstOrDefault();
        return fault is null
            ? [.. WellKeys.Where(given.Contains).Select(key => Inputs.Number(given[key].First(), place))]
            : throw EmmaException.Argument(
                "InvalidWell",
                $"{place} {fault}. A well has Depth, X, Y, SigmaX, SigmaY and optionally Rotation."
            );
    }
}
