using System.Text.Json.Nodes;

namespace EmmaPS;

internal sealed partial record FeatureRequest
{
    public string? DistanceTo { get; init; }

    /// <summary>In residues along the sequence.</summary>
    public int? MinimumSeparation { get; init; }
}

/// <summary>
/// Two ascending lists of atoms, and the pairs of their members: the atoms, or the residues that they make up.
/// </summary>
internal sealed record AtomPairs(int[] First, int[] Second, PairRuns Pairs);

/// <summary>Distances between all members of a selection, or between those of two.</summary>
/// <param name="member">"atom" or "residue".</param>
internal abstract class AllPairsKind(string parameter, string member)
    : FeatureKind<AtomPairs>(
        parameter,
        nameof(FeatureRequest.DistanceTo),
        nameof(FeatureRequest.MinimumSeparation),
        nameof(FeatureRequest.ContactCutoff),
        nameof(FeatureRequest.NearestImage)
    )
{
    /// <summary>The number of atoms or residues in a list of atoms.</summary>
    protected abstract int MemberCount(int[] atoms, Topology topology);

    /// <param name="first">One atom of each member of the first list, and likewise <paramref name="second"/>.</param>
    /// <param name="isInSecond">Whether the member at this position of the first list is also in the second.</param>
    protected PairRuns Pairs(
        FeatureScope scope,
        string selection,
        int[] first,
        int[] second,
        Func<int, bool> isInSecond,
        int separation
    )
    {
        var pairs = new PairRuns(first, second, isInSecond, scope.Chain, separation, scope.Run);
        if (pairs.Count > 0)
            return pairs;
        var request = scope.Request;
        string between = request.DistanceTo is null ? "" : $" and the {second.Length:N0} of '{request.DistanceTo}'";
        string advice =
            separation > 1 || request.MinimumSeparation > 0
                ? $" at least {Phrase.Count(separation, "residue")} apart. Lower -MinimumSeparation."
                : ". Select more, or others with -DistanceTo.";
        throw EmmaException.Argument(
            "NoAtomPairs",
            $"There is no pair among the {Phrase.Count(first.Length, member)} of '{selection}'{between}{advice}"
        );
    }

    protected sealed override JsonObject Write(AtomPairs atoms, IArrayWriter writer)
    {
        var runs = atoms.Pairs.Runs;
        int[] rows = [.. runs.SelectMany(run => new[] { run.First, run.Start, run.Count })];
        return new JsonObject
        {
            ["first"] = writer.Array(atoms.First),
            ["second"] = writer.Array(atoms.Second),
            ["runs"] = writer.Array(rows, runs.Length, 3),
        };
    }

    protected sealed override AtomPairs Read(IFeatureFields saved, Topology topology)
    {
        int[] first = saved.Ascending("first", topology.AtomCount - 1);
        int[] second = saved.Ascending("second", topology.AtomCount - 1);
        int firstCount = MemberCount(first, topology);
        int secondCount = MemberCount(second, topology);
        List<(int First, int Start, int Count)> runs = [];
        foreach (int[] row in saved.Array<int>("runs", null, 3).Values.Chunk(3))
        {
            var run = (First: row[0], Start: row[1], Count: row[2]);
            bool isInFirst = run.First >= 0 && run.First < firstCount;
            bool isInSecond = run.Start >= 0 && run.Count > 0 && run.Count <= secondCount - run.Start;
            saved.Require(isInFirst && isInSecond, "a pair lies outside its lists");
            runs.Add(run);
        }

        long pairCount = runs.Sum(run => (long)run.Count);
        saved.Require(pairCount is > 0 and <= PairRuns.MostPairs, "it has no pairs, or too many");
        return new AtomPairs(first, second, new PairRuns(runs));
    }
}
