using System.Collections;

namespace EmmaPS.Commands;

/// <summary>Turns what PowerShell hands over into models, matrices, states and sets.</summary>
internal static class ModelInputs
{
    public static void RequireEnsembles(object input, int? ensemble)
    {
        if (ensemble is not null && Inputs.Bare(input) is not (IEnsembleSource or MbarModel))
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
        object? bare = Inputs.Bare(input);
        if (bare is MbarModel)
        {
            throw EmmaException.Argument(
                "WrongInput",
                "A model from Invoke-Mbar has no states and no kinetics. Pipe it to Get-EnsembleFreeEnergy, "
                    + "Get-FreeEnergySurface or Get-Expectation, or estimate Markov models with Invoke-Tram."
            );
        }

        if (ensemble is { } number)
            return ((IEnsembleSource)bare!).GetModel(number);
        if (bare is IEnsembleSource ensembles and not IModelSource)
        {
            throw EmmaException.Argument(
                "MissingParameter",
                "The input has one Markov model per ensemble. "
                    + $"Choose one with -Ensemble, from 0 to {ensembles.EnsembleCount - 1}."
            );
        }

        return Inputs
            .As<IModelSource>(input, "a Markov model or metastable sets, from New-MarkovModel or Invoke-Pcca")
            .Model;
    }

    public static MetastableSets Sets(object input) =>
        Inputs.As<ISetsSource>(input, "metastable sets, from Invoke-Pcca or New-MetastableSet").MetastableSets;

    /// <summary>The numbers of the sets in -Set, or of all without it.</summary>
    public static int[] ChosenSets(MetastableSets sets, object[]? given, string parameter)
    {
        if (given is null)
            return [.. Enumerable.Range(0, sets.SetCount)];
        int[] numbers = [.. sets.Names.NumbersOf(given, parameter).Distinct()];
        sets.RequireSets(numbers, parameter);
        return numbers;
    }

    /// <summary>Null for a plain model, and for an analysis that found no sets.</summary>
    public static MetastableSets? SetsIfAny(object input) => (input as ISetsSource)?.SetsIfAny;

    public static ReactiveFlux Flux(object input) =>
        Inputs.As<ReactiveFlux>(input, "a reactive flux, from Get-ReactiveFlux");

    /// <summary>A square matrix from rows of numbers, or from Import-Matrix without making it dense.</summary>
    public static StateMatrix Matrix(object value, string parameter, int[]? labels)
    {
        var entries = Inputs.Bare(value) is NumberMatrix matrix
            ? matrix.Data.ToSparse()
            : StateMatrix.FromRows(Inputs.Rows(value, parameter), $"-{parameter}");
        return StateMatrix.Of(entries, labels);
    }

    /// <summary>The states of a row that stands for a set; null for anything else.</summary>
    public static StateList? StatesOf(object? row) => (Inputs.Bare(row) as IStateGroup)?.States;

    /// <summary>The states of a row that stands for a set, or of a list of labels.</summary>
    public static StateList States(object item, string parameter) =>
        StatesOf(item) ?? new StateList(Inputs.Labels(item, parameter));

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
            int label = Inputs.Label(Inputs.Number(entry.Key, parameter), parameter);
            if (!byLabel.TryAdd(label, read(entry.Value)))
                throw EmmaException.Argument("InvalidState", $"{parameter} gives state {entry.Key} twice.");
        }

        return byLabel;
    }
}
