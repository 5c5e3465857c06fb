using System.Collections;

namespace EmmaPS.Commands;

/// <summary>Turns what PowerShell hands over into models, matrices, states and sets.</summary>
internal static class ModelInputs
{
    public static void RequireEnsembles(object input, int? ensemble)
    {
        if (ensemble is not null && Inputs.Bare(input) is not IEnsembleSource)
        {
            throw EmmaException.Argument(
                "ConflictingParameters",
                "-Ensemble chooses within a model from Invoke-Tram, and the input is not one. "
                    + "For data at several temperatures or biases, keep -Ensemble, "
                    + "pipe the ensembles through Invoke-Tram first, and give any -Lag to Invoke-Tram."
            );
        }
    }

    public static MarkovModel Model(object input, int? ensemble = null)
    {
        RequireEnsembles(input, ensemble);
        return Inputs.Bare(input) switch
        {
            IEnsembleSource source when ensemble is { } number => source.GetModel(number),
            IEnsembleSource source => throw EmmaException.Argument(
                "MissingParameter",
                "The input has one Markov model per ensemble. "
                    + $"Choose one with -Ensemble, from 0 to {source.EnsembleCount - 1}."
            ),
            IModelSource source => source.Model,
            _ => throw Inputs.Wrong(input, "a Markov model or metastable sets, from New-MarkovModel or Invoke-Pcca"),
        };
    }

    public static MetastableSets Sets(object input) =>
        Inputs.As<ISetsSource>(input, "metastable sets, from Invoke-Pcca").MetastableSets;

    /// <summary>Null for a plain model, and for an analysis that found no sets.</summary>
    public static MetastableSets? SetsIfAny(object input) =>
        input is MarkovAnalysis analysis ? analysis.MetastableSets : (input as ISetsSource)?.MetastableSets;

    public static ReactiveFlux Flux(object input) =>
        Inputs.As<ReactiveFlux>(input, "a reactive flux, from Get-ReactiveFlux");

    /// <summary>A square matrix from rows of numbers, or from Import-Matrix without making it dense.</summary>
    public static StateMatrix Matrix(object value, string parameter, int[]? labels) =>
        StateMatrix.Of(
            Inputs.Bare(value) is NumberMatrix matrix
                ? matrix.Data.ToSparse()
                : StateMatrix.FromRows(Inputs.Rows(value, parameter), $"-{parameter}"),
            labels
        );

    /// <summary>The states of a row that stands for a set; null for anything else.</summary>
    public static StateList? StatesOf(object? row) =>
        Inputs.Bare(row) switch
        {
            MetastableSet set => set.States,
            ConnectedSet set => set.States,
            StateSet set => set.States,
            _ => null,
        };

    /// <summary>
    /// Groups of states as positions: metastable sets, rows with States, a list of lists, or one flat list of labels.
    /// </summary>
    public static int[][] StateGroups(MarkovModel model, object value, string parameter)
    {
        object[] items = Inputs.Bare(value) is ISetsSource source
            ? [.. source.MetastableSets.Sets]
            : [.. Inputs.Items(value)];
        if (items.All(item => item is ValueType or string))
            items = [items];
        return
        [
            .. items.Select(item =>
                model.PositionsOf(StatesOf(item) ?? new StateList(Inputs.Labels(item, parameter)), parameter)
            ),
        ];
    }

    /// <summary>
    /// One number per state: a hashtable by label, or a list in the order of <paramref name="states"/>.
    /// </summary>
    public static Dictionary<int, double> ByState(object value, IReadOnlyList<int> states, string parameter)
    {
        if (Inputs.Bare(value) is IDictionary table)
            return ByLabel(table, parameter, item => Inputs.Number(item, parameter));
        double[] numbers = Inputs.Numbers(value, parameter);
        return numbers.Length == states.Count
            ? states.Zip(numbers).ToDictionary()
            : throw EmmaException.Argument(
                "LengthMismatch",
                $"{parameter} has {Phrase.Count(numbers.Length, "number")} for "
                    + $"{Phrase.Count(states.Count, "state")}. Give one per state in the order of States, "
                    + "or a hashtable by label."
            );
    }

    /// <summary>A hashtable whose keys are state labels.</summary>
    public static Dictionary<int, T> ByLabel<T>(IDictionary table, string parameter, Func<object?, T> read)
    {
        Dictionary<int, T> byLabel = [];
        foreach (DictionaryEntry entry in table)
        {
            if (!byLabel.TryAdd(Inputs.Label(Inputs.Number(entry.Key, parameter), parameter), read(entry.Value)))
                throw EmmaException.Argument("InvalidState", $"{parameter} gives state {entry.Key} twice.");
        }

        return byLabel;
    }
}
