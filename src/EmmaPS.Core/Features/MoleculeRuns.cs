namespace EmmaPS;

/// <summary>Runs of pairs that are all measured like the pair of these two atoms.</summary>
internal readonly record struct AlikeRuns(PairRun[] Runs, int FirstAtom, int SecondAtom);

/// <summary>
/// Cuts runs of pairs where they pass from one molecule into another, so that each is measured in one way.
/// </summary>
/// <param name="first">One atom of each member of the first list, and likewise <paramref name="second"/>.</param>
internal sealed class MoleculeRuns(PairRuns pairs, int[] first, int[] second, MoleculeGeometry geometry)
{
    private static readonly (int, int) OneMolecule = (-1, -1);
    private static readonly (int, int) NeverJoined = (-2, -2);

    private readonly AlikeRuns[] uncut = [new(pairs.Runs, first[0], second[0])];

    /// <summary>Made for the first frame with a box. Two threads may both make it, with one result.</summary>
    private AlikeRuns[] Batches => field ??= Cut();

    /// <summary>False for a ligand and a protein, say, whose pairs need no molecule made whole.</summary>
    public Lazy<bool> HasCohesion =>
        field ??= new(() => Batches.Any(alike => Relation(alike.FirstAtom, alike.SecondAtom) != NeverJoined));

    /// <summary>In the order of the columns.</summary>
    public AlikeRuns[] For(in PlacedFrame frame) => frame.HasMolecules ? Batches : uncut;

    private AlikeRuns[] Cut()
    {
        // For each member of the second list, where the stretch of its molecule ends.
        var ends = new int[second.Length];
        for (int i = second.Length - 1; i >= 0; i--)
        {
            bool goesOn = i + 1 < second.Length && geometry.MoleculeOf(second[i + 1]) == geometry.MoleculeOf(second[i]);
            ends[i] = goesOn ? ends[i + 1] : i + 1;
        }

        List<(List<PairRun> Runs, (int, int) Relation)> batches = [];
        foreach (var run in pairs.Runs)
        {
            int end = run.Start + run.Count;
            for (int start = run.Start; start < end; start = ends[start])
            {
                var relation = Relation(first[run.First], second[start]);
                if (batches.Count == 0 || batches[^1].Relation != relation)
                    batches.Add(([], relation));
                int count = Math.Min(end, ends[start]) - start;
                Append(batches[^1].Runs, new PairRun(run.First, start, count, run.Column + start - run.Start));
            }
        }

        return [.. batches.Select(batch => Finished(batch.Runs))];
    }

    private static void Append(List<PairRun> runs, PairRun next)
    {
        if (runs is [.., var last] && last.First == next.First && last.Start + last.Count == next.Start)
            runs[^1] = last with { Count = last.Count + next.Count };
        else
            runs.Add(next);
    }

    private AlikeRuns Finished(List<PairRun> runs) => new([.. runs], first[runs[0].First], second[runs[0].Start]);

    private (int, int) Relation(int one, int other)
    {
        if (geometry.MoleculeOf(one) == geometry.MoleculeOf(other))
            return OneMolecule;
        bool areChains = geometry.IsInChain(one) && geometry.IsInChain(other);
        return areChains ? (geometry.MoleculeOf(one), geometry.MoleculeOf(other)) : NeverJoined;
    }
}
