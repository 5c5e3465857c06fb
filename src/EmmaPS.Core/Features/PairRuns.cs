namespace EmmaPS;

/// <summary>
/// Pairs of <paramref name="First"/> with <paramref name="Count"/> consecutive members of the second list, and the
/// column of the first such pair.
/// </summary>
internal readonly record struct PairRun(int First, int Start, int Count, int Column);

/// <summary>
/// The pairs between two ascending lists of atoms, held as runs, so that millions of pairs take a few kilobytes.
/// </summary>
internal sealed class PairRuns
{
    /// <summary>One frame of this many takes 400 MB, and a column still fits an int.</summary>
    public const int MostPairs = 100_000_000;

    /// <summary>No atom is paired with itself, and a pair that the lists give in both orders is taken once.</summary>
    /// <param name="isInSecond">Whether the member at this position of the first list is also in the second.</param>
    /// <param name="separation">Pairs fewer residues apart in sequence are left out.</param>
    public PairRuns(
        int[] first,
        int[] second,
        Func<int, bool> isInSecond,
        ResidueChain chain,
        int separation,
        RunContext run
    )
    {
        HashSet<int> shared = [.. first.Where((_, position) => isInSecond(position))];
        bool[] isShared = [.. second.Select(shared.Contains)];
        long most = (long)first.Length * second.Length - shared.Count * (shared.Count + 1L) / 2;
        if (most > MostPairs)
        {
            string size = Phrase.Bytes((double)sizeof(float) * most);
            throw EmmaException.Limit(
                "TooLarge",
                $"{Phrase.Count(most, "pair")} would need {size} for each frame. "
                    + "Select fewer atoms, such as 'name CA'."
            );
        }

        long[] sequence = [.. second.Select(chain.SequencePosition)];
        List<PairRun> runs = [];
        foreach (var (position, atom) in first.Index())
        {
            run.ThrowIfCancelled();
            int start = 0;
            long own = chain.SequencePosition(atom);
            bool isMirrored = shared.Contains(atom);
            for (int j = 0; j <= second.Length; j++)
            {
                if (j < second.Length)
                {
                    bool isRepeat = isMirrored && isShared[j] && second[j] <= atom;
                    if (!isRepeat && Math.Abs(sequence[j] - own) >= separation)
                        continue;
                }

                // A pair that is left out ends the run, as does the end of the list.
                if (j > start)
                    runs.Add(new PairRun(position, start, j - start, Count));
                Count += j - start;
                start = j + 1;
            }
        }

        Runs = [.. runs];
    }

    /// <summary>The runs of a saved analysis, whose columns follow from their lengths.</summary>
    public PairRuns(IEnumerable<(int First, int Start, int Count)> saved)
    {
        List<PairRun> runs = [];
        foreach (var (first, start, count) in saved)
        {
            runs.Add(new PairRun(first, start, count, Count));
            Count += count;
        }

        Runs = [.. runs];
    }

    public PairRun[] Runs { get; }

    public int Count { get; }

    /// <summary>The positions in the two lists of a column's pair.</summary>
    public (int First, int Second) this[int column]
    {
        get
        {
            int found = Array.BinarySearch(Runs, default(PairRun) with { Column = column }, ByColumn);
            var run = Runs[found >= 0 ? found : ~found - 1];
            return (run.First, run.Start + column - run.Column);
        }
    }

    private static Comparer<PairRun> ByColumn { get; } =
        Comparer<PairRun>.Create((left, right) => left.Column.CompareTo(right.Column));
}
