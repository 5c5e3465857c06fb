using System.Collections;
using System.Globalization;

namespace EmmaPS.Commands;

/// <summary>Turns what PowerShell hands over into the per-frame data of ensembles.</summary>
internal static class EnsembleInputs
{
    public static ThermodynamicEnsemble Ensemble(object input) =>
        Inputs.As<ThermodynamicEnsemble>(
            input,
            "ensembles, from Import-Ensemble, New-Ensemble or Invoke-ReplicaExchange"
        );

    /// <summary>
    /// For each discrete trajectory, a way to get its table: from trajectories, files or numbers, or without a value
    /// from its own frames.
    /// </summary>
    public static Func<RunContext, FrameTable>[] Tables(
        PSCmdlet command,
        object? value,
        string[]? columns,
        IReadOnlyList<DiscreteTrajectory> states,
        string parameter
    )
    {
        var given = value is null ? null : FrameInputs.Trajectories(value);
        if (value is null || given is not null)
        {
            var frames = new LabelledFrames(states, null, given) { GivenAs = $"-{parameter}" };
            return
            [
                .. frames
                    .RequireSources()
                    .Select<Trajectory, Func<RunContext, FrameTable>>(source =>
                        run => FrameTable.Of(source, columns, run)
                    ),
            ];
        }

        object?[] items = FrameInputs.Items(value);
        bool startsWithNumber =
            items is [string text, ..]
            && double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out _);
        if (items is [string or FileInfo or PathInfo, ..] && !startsWithNumber)
        {
            string[] paths = [.. items.SelectMany(item => command.MatchingFiles($"{item}"))];
            return paths.Length == states.Count
                ?
                [
                    .. paths.Select<string, Func<RunContext, FrameTable>>(
                        (path, index) => run => FrameTable.Read(path, columns, run).RequireStepOf(states[index])
                    ),
                ]
                : throw EmmaException.Argument(
                    "LengthMismatch",
                    $"-{parameter} names {Phrase.Count(paths.Length, "file")}, "
                        + $"but {states.Count:N0} discrete trajectories came in. "
                        + "Give one for each, in the same order."
                );
        }

        if (columns is not null)
        {
            throw EmmaException.Argument(
                "ConflictingParameters",
                $"-Column applies only if -{parameter} holds trajectories or files."
            );
        }

        double[][][] rows =
            items.Length == states.Count && items.All(item => item is IEnumerable and not string)
                ? [.. items.Select(item => Inputs.Rows(item!, parameter))]
                : FrameInputs.Split([Inputs.Rows(value, parameter)], states) ?? throw Unmatched(parameter, states);
        return
        [
            .. rows.Select<double[][], Func<RunContext, FrameTable>>(table =>
                _ => FrameTable.Of($"-{parameter}", DenseMatrix.FromRows(table))
            ),
        ];
    }

    /// <summary>For each discrete trajectory, its one ensemble or that of each frame.</summary>
    public static int[][] Indices(object value, IReadOnlyList<DiscreteTrajectory> states)
    {
        object?[] items = FrameInputs.Items(value);
        foreach (var (labels, item) in states.Zip(items))
        {
            if (item is DiscreteTrajectory series)
                FramePairing.RequireSameStep(labels.Name, labels.Timing, series.Name, series.Timing);
        }

        int[][] lists =
        [
            .. items.Select(item => item is DiscreteTrajectory series ? series.Labels : Inputs.Labels(item, "-Index")),
        ];
        if (
            lists.Length == states.Count
            && lists.Zip(states).All(pair => pair.First.Length == 1 || pair.First.Length == pair.Second.FrameCount)
        )
        {
            return lists;
        }

        if (lists is [[_] only])
            return [.. states.Select(_ => only)];
        if (!items.All(item => item is ValueType))
            throw Unmatched("Index", states);
        int[] allFrames = [.. lists.Select(list => list[0])];
        return FrameInputs.Split<int>([allFrames], states) ?? throw Unmatched("Index", states);
    }

    private static EmmaException Unmatched(string parameter, IReadOnlyList<DiscreteTrajectory> states)
    {
        string trajectories = Phrase.Count(states.Count, "discrete trajectory", "discrete trajectories");
        string lengths = Phrase.List(states.Select(labels => $"{labels.FrameCount:N0}"));
        return EmmaException.Argument(
            "LengthMismatch",
            $"-{parameter} does not match the {trajectories} of {lengths} frames. "
                + "Give one list for each, frame for frame."
        );
    }
}
