using System.Collections;

namespace EmmaPS.Commands;

[Cmdlet(VerbsDiagnostic.Measure, "VampScore")]
[OutputType(typeof(CrossValidatedScore))]
public sealed class MeasureVampScoreCommand : EachCommand
{
    private readonly List<(string? Name, List<object> Parts)> candidates = [];

    [Parameter]
    [ValidateRange(1, long.MaxValue)]
    [WholeNumberArgument]
    public override long? MemoryLimit { get; set; }

    [Parameter(Mandatory = true)]
    [TimeArgument]
    public TimeValue[] Lag { get; set; } = [];

    [Parameter]
    [ValidateRange(1, 1000)]
    [WholeNumberArgument]
    public int ProcessCount { get; set; } = CrossValidation.DefaultProcesses;

    [Parameter]
    [ValidateRange(2, 1000)]
    [WholeNumberArgument]
    public int FoldCount { get; set; } = CrossValidation.DefaultFolds;

    [Parameter]
    [WholeNumberArgument]
    public int? Seed { get; set; }

    private protected override void Answer(object input)
    {
        if (input is IDictionary named)
        {
            foreach (DictionaryEntry entry in named)
                candidates.Add(($"{entry.Key}", [.. Inputs.Items(entry.Value)]));
        }
        else if (candidates is [.., (null, var parts)] && BelongTogether(parts[0], input))
        {
            parts.Add(input);
        }
        else
        {
            candidates.Add((null, [.. Inputs.Items(input)]));
        }
    }

    private protected override void End()
    {
        if (candidates.Count == 0)
        {
            throw EmmaException.Input(
                "NoInput",
                "Nothing came in to score. Check the earlier stages and filters of the pipeline."
            );
        }

        foreach (var (index, (name, parts)) in candidates.Index())
        {
            WriteRows(run =>
            {
                CrossValidatedScore ScoreAt(TimeValue lag) =>
                    Score(new CrossValidation(lag, ProcessCount, FoldCount, Seed), name, parts, run);
                var attempts = Lag.Select(lag => LagAttempt.Of($"{lag}", () => ScoreAt(lag))).ToList();
                return LagAttempt.Results(attempts, run).Select(score => score with { Index = index });
            });
        }
    }

    /// <summary>
    /// Successive trajectories are one candidate while their columns, or the model that made them, stay the same.
    /// </summary>
    private static bool BelongTogether(object first, object next) =>
        (first, next) switch
        {
            (Trajectory a, Trajectory b) => a.Producer == b.Producer && a.ColumnNames.SequenceEqual(b.ColumnNames),
            (DiscreteTrajectory a, DiscreteTrajectory b) => a.Producer == b.Producer,
            _ => false,
        };

    private static CrossValidatedScore Score(
        CrossValidation validation,
        string? name,
        List<object> parts,
        RunContext run
    ) =>
        parts switch
        {
            [Projection { Source.Count: > 0 } projection] => validation.OfProjection(
                name ?? $"{projection.Method}, {Phrase.Count(projection.Dimension, "component")}",
                projection,
                run
            ),
            [IDiscreteSource or DiscreteTrajectory, ..] => validation.OfStates(
                name ?? $"{parts[0]}",
                [.. parts.SelectMany(Inputs.DiscreteTrajectories)],
                run
            ),
            [Trajectory first, ..] => validation.OfFeatures(
                name ?? Phrase.List(first.ColumnNames, 2),
                [.. parts.SelectMany(Inputs.Trajectories)],
                run
            ),
            _ => validation.OfFeatures(name ?? "", [.. parts.SelectMany(Inputs.Trajectories)], run),
        };
}
