using System.Collections;

namespace EmmaPS.Commands;

/// <summary>A query about an observable: one number per state, a hashtable by label, or per-frame data.</summary>
public abstract class ObservableCommand : IntervalCommand
{
    [Parameter(Mandatory = true)]
    public object Observable { get; set; } = Array.Empty<object>();

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? Column { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public PSObject[]? DiscreteTrajectory { get; set; }

    /// <summary>One observable for each column of per-frame data, unless a column is named.</summary>
    private protected StateObservable[] Observables(
        MarkovModel model,
        object value,
        string? column,
        string parameter,
        RunContext run
    )
    {
        if (FrameInputs.Trajectories(value) is { } trajectories)
            return StateObservable.Means(FramesOf(model, trajectories), column, run);
        if (column is not null)
        {
            throw EmmaException.Argument(
                "ConflictingParameters",
                $"A column can be chosen only if {parameter} holds trajectories."
            );
        }

        if (Inputs.Bare(value) is IDictionary)
            return [StateObservable.ByLabel(model, ModelInputs.ByState(value, model.States, parameter), parameter)];
        double[][] lists = FrameInputs.NumberLists(value, parameter);
        if (DiscreteTrajectory is null && lists is [var byState] && byState.Length == model.StateCount)
            return [new StateObservable(byState)];
        var frames =
            DiscreteTrajectory is null && model is { Reweighted: null, Counts: null or { DiscreteTrajectories: [] } }
                ? null
                : FramesOf(model, null);
        var byFrame = frames is null ? null : FrameInputs.Split(lists, frames.Labels);
        if (frames is not null && byFrame is not null)
            return [StateObservable.Mean(frames, byFrame)];

        string given = Phrase.List(lists.Select(list => $"{list.Length:N0}"));
        string expected = Phrase.Count(model.StateCount, "state");
        if (frames is not null)
        {
            var lengths = frames.Labels.Select(labels => $"{labels.FrameCount:N0}");
            expected += $" and trajectories of {Phrase.List(lengths)} frames";
        }

        throw EmmaException.Argument(
            "LengthMismatch",
            $"{parameter} has {given} numbers, but the model has {expected}. "
                + "Give one number per state in the order of States, a hashtable by label, "
                + "or one number per frame."
        );
    }

    private protected double[] Values(MarkovModel model, RunContext run) =>
        Values(model, Observable, Column, nameof(Observable), run);

    /// <summary>
    /// The autocorrelation of the observable, or its correlation with a second one or with a second column.
    /// </summary>
    private protected KineticExperiment Correlation(
        MarkovModel model,
        object? second,
        string? secondColumn,
        bool normalize,
        RunContext run
    )
    {
        double[] first = Values(model, run);
        return KineticExperiment.Correlation(
            model,
            first,
            second is null && secondColumn is null
                ? first
                : Values(model, second ?? Observable, secondColumn, "SecondObservable", run),
            normalize
        );
    }

    private double[] Values(MarkovModel model, object value, string? column, string parameter, RunContext run) =>
        column is null && FrameInputs.Trajectories(value) is [{ Dimension: > 1 } wide, ..]
            ? throw EmmaException.Argument(
                "SeveralColumns",
                $"-{parameter} has the columns {Phrase.List(wide.ColumnNames)}. "
                    + "Choose one with "
                    + $"-{parameter.Replace(nameof(Observable), nameof(Column), StringComparison.Ordinal)}."
            )
            : Observables(model, value, column, $"-{parameter}", run)[0].Values;

    private protected LabelledFrames FramesOf(MarkovModel model, IReadOnlyList<Trajectory>? values) =>
        LabelledFrames.Of(model, Inputs.GivenLabels(DiscreteTrajectory), values) with
        {
            GivenAs = "-Observable",
        };
}
