using System.Collections;
using System.Globalization;

namespace EmmaPS.Commands;

/// <summary>Turns what PowerShell hands over into the types that a cmdlet works on.</summary>
internal static class Inputs
{
    public static IEnumerable<Trajectory> Trajectories(object input) =>
        input switch
        {
            Trajectory trajectory => [trajectory],
            Projection { Trajectories.Count: 0 } => throw EmmaException.Input(
                "NoTrajectories",
                "This projection was fitted on covariances, so it has no trajectories of its own. "
                    + "Apply it to features with ConvertTo-Projection -Model, and pipe those on."
            ),
            ITrajectorySource source => source.Trajectories,
            _ => throw Wrong(input, "trajectories, from Import-Trajectory, Get-Feature or Invoke-Tica"),
        };

    public static IEnumerable<DiscreteTrajectory> DiscreteTrajectories(object input) =>
        input switch
        {
            DiscreteTrajectory trajectory => [trajectory],
            ThermodynamicEnsemble { FrameCount: 0 } ensemble => throw EmmaException.Argument(
                "NoTrajectories",
                $"The ensemble '{ensemble}' was not simulated, so it has no discrete trajectories. "
                    + "Invoke-Tram reaches it by reweighting the others."
            ),
            IDiscreteSource { DiscreteTrajectories.Count: 0 } => throw EmmaException.Argument(
                "NoTrajectories",
                "This model was made from a matrix, so it has no discrete trajectories. "
                    + "Pipe the trajectories themselves."
            ),
            IDiscreteSource source => source.DiscreteTrajectories,
            _ => throw Wrong(input, "discrete trajectories, from Invoke-KMeans or Import-DiscreteTrajectory"),
        };

    /// <summary>For a method that takes columns as they stand.</summary>
    public static void WarnOfRawCoordinates(IEnumerable<Trajectory> trajectories, RunContext run)
    {
        static bool IsRaw(Trajectory trajectory) =>
            trajectory.Source is null && (trajectory.Topology is not null || trajectory.Frames.HasBox);
        if (trajectories.Any(IsRaw))
        {
            run.Warn(
                "The input is raw coordinates. Unless they are superposed already, "
                    + "the result follows the drift and rotation of the molecule. "
                    + "Use Get-Feature first, such as -Position, -Distance or -BackboneTorsion."
            );
        }
    }

    /// <summary>The value of an optional -Trajectory.</summary>
    public static List<Trajectory>? GivenFrames(PSObject[]? argument) =>
        argument?.SelectMany(item => Trajectories(item.BaseObject)).ToList();

    /// <summary>The value of an optional -DiscreteTrajectory.</summary>
    public static List<DiscreteTrajectory>? GivenLabels(PSObject[]? argument) =>
        argument?.SelectMany(item => DiscreteTrajectories(item.BaseObject)).ToList();

    /// <summary>
    /// The input as a <typeparamref name="T"/>; <paramref name="wanted"/> names that and where it comes from.
    /// </summary>
    public static T As<T>(object input, string wanted)
        where T : class => Bare(input) as T ?? throw Wrong(input, wanted);

    public static EmmaException Wrong(object input, string wanted) =>
        EmmaException.Argument(
            "WrongInput",
            $"This command takes {wanted}, but it got an object of type {Bare(input)!.GetType().Name}."
        );

    public static object? Bare(object? value) => value is PSObject wrapped ? wrapped.BaseObject : value;

    /// <summary>The items of a list, or the value alone; nulls are left out.</summary>
    public static IEnumerable<object> Items(object? value) =>
        (Bare(value) is IEnumerable list and not string ? list.Cast<object?>() : [value]).Select(Bare).OfType<object>();

    /// <summary>A finite number; <paramref name="place"/> says where it stood, such as "row 2 of -Frame".</summary>
    public static double Number(object? value, string place)
    {
        object? bare = Bare(value);
        double number = bare switch
        {
            // PowerShell's own conversion reads "1,5" as 15, and "" as 0.
            string text => double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double parsed)
                ? parsed
                : double.NaN,
            not null when LanguagePrimitives.TryConvertTo(bare, out double converted) => converted,
            _ => double.NaN,
        };
        return double.IsFinite(number)
            ? number
            : throw EmmaException.Argument("InvalidNumber", $"The value '{bare}' in {place} is not a finite number.");
    }

    /// <summary>A list of numbers, or a single one.</summary>
    public static double[] Numbers(object? value, string place) =>
        Bare(value) switch
        {
            NumberMatrix matrix => [.. matrix.Data.ToVector()],
            IEnumerable list and not string => [.. list.Cast<object?>().Select(item => Number(item, place))],
            _ => [Number(value, place)],
        };

    /// <summary>A state label, which unlike PowerShell's conversion to int is never rounded.</summary>
    public static int Label(double number, string place) =>
        double.IsInteger(number) && Math.Abs(number) <= int.MaxValue
            ? (int)number
            : throw EmmaException.Argument(
                "InvalidState",
                string.Create(
                    CultureInfo.InvariantCulture,
                    $"The value {number} in {place} is not a state label. "
                        + $"Labels are whole numbers up to {int.MaxValue}."
                )
            );

    public static int[] Labels(object? value, string place) =>
        Bare(value) as int[] ?? [.. Numbers(value, place).Select(number => Label(number, place))];

    /// <summary>
    /// Rows of equal length, from a list of lists or a two-dimensional array. A list of numbers is one column.
    /// </summary>
    public static double[][] Rows(object value, string parameter)
    {
        if (Bare(value) is NumberMatrix matrix)
            return matrix.ToArray();
        var items = Bare(value) is IEnumerable list and not string ? list.Cast<object?>() : [value];
        if (Bare(value) is Array { Rank: 2, Length: > 0 } grid)
            items = items.Chunk(grid.GetLength(1));
        double[][] rows = [.. items.Select((row, index) => Numbers(row, $"row {index + 1} of -{parameter}"))];
        if (rows.Length == 0 || rows[0].Length == 0)
            throw EmmaException.Argument("NoInput", $"-{parameter} has no numbers.");
        int ragged = Array.FindIndex(rows, row => row.Length != rows[0].Length);
        return ragged < 0
            ? rows
            : throw EmmaException.Argument(
                "RaggedRows",
                $"Row {ragged + 1} of -{parameter} has {Phrase.Count(rows[ragged].Length, "number")}, "
                    + $"but row 1 has {rows[0].Length}."
            );
    }
}
