using System.Collections.ObjectModel;

namespace EmmaPS;

/// <summary>
/// The states of a Markov model, lumped into sets. They are numbered from 0: the user's own in the order given, and
/// others by falling population.
/// </summary>
public class MetastableSets : IDiscreteSource, ISetsSource
{
    /// <param name="memberships">One row per state and one column per set, in any order of sets; rows sum to 1.</param>
    /// <param name="crisp">The column that each state belongs to; every column occurs.</param>
    /// <param name="given">For the user's own sets, whose columns keep their order: their names, if any.</param>
    internal MetastableSets(
        MarkovModel model,
        DenseMatrix memberships,
        int[] crisp,
        LumpingMethod method,
        SetNames? given = null
    )
    {
        Model = model;
        Method = method;
        GivenNames = given;

        // Groups come in the order of their lowest state, which settles a tie in population.
        var groups = Enumerable
            .Range(0, model.StateCount)
            .GroupBy(state => crisp[state])
            .OrderBy(group => given is null ? -Math.Round(model.Chain.Population([.. group]), 10) : group.Key)
            .ToList();
        Positions = [.. groups.Select(group => group.ToArray())];
        Memberships = DenseMatrix.Create(model.StateCount, groups.Count, (state, set) =>
            memberships[state, groups[set].Key]
        );
        SetOf = new int[model.StateCount];
        foreach (var (set, states) in Positions.Index())
        {
            foreach (int state in states)
                SetOf[state] = set;
        }
    }

    public MarkovModel Model { get; }

    public LumpingMethod Method { get; }

    public int SetCount => Positions.Length;

    /// <summary>The rows of Get-MetastableSet, without error bars or descriptions.</summary>
    public ReadOnlyCollection<MetastableSet> Sets =>
        field ??= Describe(_ => default, new RunContext()).ToArray().AsReadOnly();

    /// <summary>
    /// The set of each frame; frames outside the model are unassigned. Empty if the model has no trajectories.
    /// </summary>
    public ReadOnlyCollection<DiscreteTrajectory> DiscreteTrajectories =>
        field ??= Model.Relabel(state => SetOf[state], this);

    MetastableSets ISetsSource.MetastableSets => this;

    SetNames IDiscreteSource.LabelNames => Names;

    /// <summary>Null unless the sets are the user's own, or were refined from those.</summary>
    internal SetNames? GivenNames { get; }

    /// <summary>Kept once they are found, and saved with the sets, so that they outlast the trajectory files.</summary>
    internal SetWords? Words { get; set; }

    internal SetNames Names => GivenNames ?? SetNames.None;

    /// <summary>The model's positions in each set.</summary>
    internal int[][] Positions { get; }

    internal int[] SetOf { get; }

    internal DenseMatrix Memberships { get; }

    /// <summary>Each set's share of the assigned frames; null for a model without trajectories.</summary>
    internal double[]? FrameShares => field ??= CountFrames();

    public override string ToString() => $"{Phrase.Count(SetCount, "set")} of {Model}";

    internal IEnumerable<MetastableSet> Rows(double confidence, RunContext run) =>
        Describe(Model.Intervals(confidence, run, (chain, _) => Quantities(chain)), run);

    internal IEnumerable<SetMembership> MembershipRows() =>
        Model.States.SelectMany(
            (state, i) =>
                Enumerable
                    .Range(0, SetCount)
                    .Select(set => new SetMembership(state, set, Memberships[i, set], SetOf[i] == set)
                    {
                        SetName = Names[set],
                    })
        );

    /// <summary>
    /// The ascending positions of all states in the sets that the user gave in <paramref name="place"/>.
    /// </summary>
    internal int[] PositionsOf(IReadOnlyList<int> sets, string place)
    {
        RequireSets(sets, place);
        return [.. sets.Distinct().SelectMany(set => Positions[set]).Order()];
    }

    internal void RequireSets(IEnumerable<int> sets, string place)
    {
        foreach (int set in sets)
        {
            if (set < 0 || set >= SetCount)
            {
                throw EmmaException.NotFound(
                    "SetNotFound",
                    $"There are sets 0 to {SetCount - 1}, so there is no set {set} for {place}."
                );
            }
        }
    }

    private double[]? CountFrames()
    {
        var counts = new double[SetCount];
        foreach (var trajectory in Model.Counts?.DiscreteTrajectories ?? [])
        {
            foreach (int state in Model.Index.Encode(trajectory.Labels))
            {
                if (state >= 0)
                    counts[SetOf[state]]++;
            }
        }

        return counts.Sum() > 0 ? VectorMath.ToDistribution(counts) : null;
    }

    /// <summary>The populations, then the lifetimes.</summary>
    private double[] Quantities(MarkovChain chain) =>
        [.. Positions.Select(chain.Population), .. Positions.Select(states => chain.Lifetime(states) * Model.LagTime)];

    private IEnumerable<MetastableSet> Describe(Func<int, Interval> intervalOf, RunContext run)
    {
        double[] values = Quantities(Model.Chain);
        bool[] isDetermined = Determinacy.Of(
            Model,
            values[SetCount..],
            (chain, _) => Quantities(chain)[SetCount..],
            set => $"the lifetime of set {Names.Label(set)}",
            run
        );
        foreach (var (set, states) in Positions.Index())
        {
            Interval population = intervalOf(set);
            Interval lifetime = isDetermined[set] ? intervalOf(SetCount + set) : default;
            yield return new MetastableSet(
                set,
                Model.Index.LabelsAt(states),
                states.Length,
                values[set],
                population.Lower,
                population.Upper,
                isDetermined[set] ? values[SetCount + set] : double.NaN,
                lifetime.Lower,
                lifetime.Upper,
                Model.TimeUnit
            )
            {
                Name = Names.Label(set),
                IsDetermined = isDetermined[set],
                FrameShare = FrameShares?[set],
            };
        }
    }
}

/// <summary>Anything that is accepted wherever its metastable sets are.</summary>
internal interface ISetsSource : IModelSource
{
    MetastableSets MetastableSets { get; }

    /// <summary>Null for a result that may come without sets, and did.</summary>
    MetastableSets? SetsIfAny => MetastableSets;

    /// <summary>Each state's set, or its memberships.</summary>
    MatrixData IMatrixSource.ToMatrix(MatrixExport export, RunContext run)
    {
        var sets = MetastableSets;
        return export.IsVector
            ? export.SetPerState(sets.Model.Index, sets.SetOf, run)
            : export.RowPerState(sets.Model.Index, sets.Memberships, run);
    }
}
