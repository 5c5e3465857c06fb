using System.Collections.ObjectModel;
using System.Globalization;

namespace EmmaPS;

/// <summary>
/// Every stage of an automatic analysis, its choices and its verdict. A stage that was not reached is null or empty.
/// </summary>
public sealed class MarkovAnalysis : ISetsSource, IDiscreteSource
{
    internal MarkovAnalysis(AnalysisStages stages, AnalysisFindings findings)
    {
        Stages = stages;
        Findings = findings;
    }

    public AnalysisStatus Status => Verdict.Status;

    public AnalysisVerdict Verdict => Findings.Verdict;

    public ReadOnlyCollection<AnalysisCheck> Checks => Findings.Checks.AsReadOnly();

    public ReadOnlyCollection<AnalysisChoice> Choices => Findings.Choices.AsReadOnly();

    public int Seed => Findings.Seed;

    /// <summary>The model's, in frames.</summary>
    public int? Lag => Model?.Lag;

    public int? SetCount => MetastableSets?.SetCount;

    /// <summary>What was projected, or clustered if there is no projection.</summary>
    public ReadOnlyCollection<Trajectory> Features => Stages.Features.AsReadOnly();

    public Projection? Projection => Stages.Projection;

    public Clustering? Clustering => Stages.Clustering;

    /// <summary>The states that were counted. The set of each frame is in <see cref="MetastableSets"/>.</summary>
    public ReadOnlyCollection<DiscreteTrajectory> DiscreteTrajectories => Stages.States.AsReadOnly();

    public CountMatrix? Counts => Model?.Counts;

    public MarkovModel? Model => Stages.Model;

    public MetastableSets? MetastableSets => Stages.Sets;

    /// <summary>
    /// Where the timescales have no clear gap: more sets, from MPP on a model of their own. The checks do not cover
    /// them.
    /// </summary>
    public MppSets? FinerSets => Stages.FinerSets;

    /// <summary>The score of each cluster count that was tried.</summary>
    public ReadOnlyCollection<CrossValidatedScore> ClusterScores => Findings.ClusterScores.AsReadOnly();

    /// <summary>The implied timescales at each lag that was tried.</summary>
    public ReadOnlyCollection<ImpliedTimescale> LagScan => Findings.LagScan.AsReadOnly();

    /// <summary>The model's implied timescales, with error bars.</summary>
    public ReadOnlyCollection<ImpliedTimescale> Timescales => Findings.Timescales.AsReadOnly();

    public ReadOnlyCollection<ChapmanKolmogorovPoint> ChapmanKolmogorov => Findings.ChapmanKolmogorov.AsReadOnly();

    MarkovModel IModelSource.Model =>
        Model ?? throw EmmaException.Input("NoModel", $"The analysis has no Markov model. {Verdict.Summary}");

    MetastableSets ISetsSource.MetastableSets =>
        MetastableSets
        ?? throw EmmaException.Input("NoSets", $"The analysis has no metastable sets. {Verdict.Summary}");

    MetastableSets? ISetsSource.SetsIfAny => MetastableSets;

    internal AnalysisStages Stages { get; }

    internal AnalysisFindings Findings { get; }

    /// <summary>What was read, the choices, the sets, the checks and the verdict as lines of text.</summary>
    public string Describe()
    {
        static string Line(string name, string text, string mark = "") => Wrap($"{name, -19} {mark}", text);

        // A line for each set already gives their number, and the whole should fit a terminal of 24 lines.
        var choices = Choices.Where(choice => choice.Name != "Sets" || choice.IsGiven || MetastableSets is null);
        string[] sets = [.. MetastableSets?.Sets.Select(set => Line($"Set {set.Name}", SetText(set))) ?? [""]];
        return string.Join(
            Environment.NewLine,
            [
                Line("Read", DataRead.Summary(DataRead.Of(Stages))),
                .. choices.Select(choice => Line(choice.Name, choice.Value + (choice.IsGiven ? " (given)" : ""))),
                Line(nameof(Seed), Seed.ToString(CultureInfo.InvariantCulture)),
                .. sets,
                .. Checks.Select(check => Line(check.Name, check.Finding, Mark(check.Outcome))),
                "",
                Wrap("Verdict: ", Verdict.Summary),
                Wrap("Next:    ", Verdict.NextStep),
            ]
        );
    }

    public override string ToString() => Verdict.Summary;

    /// <summary>Its population, and its description if one was found when the analysis was made.</summary>
    private string SetText(MetastableSet set)
    {
        string share = $"{Phrase.Number(100 * set.Population)}%";
        return MetastableSets!.Words?.Sets[set.Index] is { } description ? $"{share}, {description}" : share;
    }

    private static string Mark(CheckOutcome outcome) =>
        outcome switch
        {
            CheckOutcome.Ok => "ok            ",
            CheckOutcome.Failed => "FAILED        ",
            _ => "inconclusive  ",
        };

    /// <summary>A terminal would break a long line within a word.</summary>
    private static string Wrap(string label, string text)
    {
        const int width = 79;
        List<string> lines = [];
        foreach (string word in text.Split(' '))
        {
            if (lines.Count > 0 && lines[^1].Length + 1 + word.Length <= width)
                lines[^1] += " " + word;
            else
                lines.Add((lines.Count == 0 ? label : new string(' ', label.Length)) + word);
        }

        return string.Join(Environment.NewLine, lines);
    }
}

internal sealed record AnalysisStages
{
    public Trajectory[] Features { get; init; } = [];

    public Projection? Projection { get; init; }

    public Clustering? Clustering { get; init; }

    public DiscreteTrajectory[] States { get; init; } = [];

    public MarkovModel? Model { get; init; }

    public MetastableSets? Sets { get; init; }

    public MppSets? FinerSets { get; init; }

    /// <summary>The stages that discrete trajectories came from, as far as they are known.</summary>
    public static AnalysisStages Behind(IReadOnlyList<DiscreteTrajectory> states)
    {
        var clustering = states.Select(trajectory => trajectory.Producer).Distinct().ToList() is [Clustering only]
            ? only
            : null;
        var projection = clustering?.Projection;
        return new()
        {
            Features = [.. projection?.Source ?? clustering?.Source ?? []],
            Projection = projection,
            Clustering = clustering,
            States = [.. states],
        };
    }
}

/// <summary>The rows of an analysis, as plain data.</summary>
internal sealed record AnalysisFindings(
    int Seed,
    AnalysisVerdict Verdict,
    AnalysisCheck[] Checks,
    AnalysisChoice[] Choices,
    CrossValidatedScore[] ClusterScores,
    ImpliedTimescale[] LagScan,
    ImpliedTimescale[] Timescales,
    ChapmanKolmogorovPoint[] ChapmanKolmogorov
)
{
    /// <summary>The processes that were seen too seldom for a rate.</summary>
    public int[] SeldomSeenProcesses { get; init; } = [];
}
