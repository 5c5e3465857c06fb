namespace EmmaPS;

/// <summary>The first contact of two basins, as the frame of this rank is added.</summary>
internal readonly record struct BasinContact(int Rank, int First, int Second);

/// <summary>
/// The frames by falling population, each in the basin of its nearest earlier frame within the lumping distance.
/// A frame with none is the peak of a new basin. Every basin is thus connected at every level of the free energy, and
/// the first contacts of the basins decide all merging.
/// </summary>
internal sealed class DensityBasins
{
    public DensityBasins(KdTree tree, int[] populations, float lumpingSquare, RunContext run)
    {
        Populations = populations;
        Order = [.. Enumerable.Range(0, populations.Length).OrderByDescending(frame => populations[frame])];
        var ranks = new int[Order.Length];
        var parents = new int[Order.Length];
        for (int rank = 0; rank < Order.Length; rank++)
            ranks[Order[rank]] = rank;
        var search = new NeighborSearch(tree, ranks);
        tree.MapLeaves("Finding basins", run, leaf =>
        {
            var (first, count) = tree.RangeOf(leaf);
            for (int frame = first; frame < first + count; frame++)
                parents[frame] = search.Nearest(tree.Frames.Rows([frame]), ranks[frame], lumpingSquare);
            return count;
        });

        BasinOf = new int[Order.Length];
        foreach (int frame in Order)
        {
            BasinOf[frame] = parents[frame] < 0 ? Peaks.Count : BasinOf[parents[frame]];
            if (parents[frame] < 0)
                Peaks.Add(frame);
        }

        int[] soleBasins = tree.Summarize(BasinOf, (first, second) => first == second ? first : -1);
        Contacts =
        [
            .. tree.MapLeaves("Finding barriers", run, leaf =>
                    ContactsOf(tree, leaf, search, ranks, soleBasins, lumpingSquare)
                )
                .SelectMany(contacts => contacts)
                .OrderBy(contact => contact.Rank),
        ];
    }

    /// <summary>By frame of the tree.</summary>
    public int[] Populations { get; }

    /// <summary>The frame of each rank.</summary>
    public int[] Order { get; }

    /// <summary>By frame of the tree.</summary>
    public int[] BasinOf { get; }

    /// <summary>The first frame of each basin, so a lower basin number has the higher peak.</summary>
    public List<int> Peaks { get; } = [];

    /// <summary>By rank. Later contacts of the same basins may be among them.</summary>
    public BasinContact[] Contacts { get; }

    /// <summary>The earliest contact of each pair of basins that a frame of this leaf makes.</summary>
    private List<BasinContact> ContactsOf(
        KdTree tree,
        int leaf,
        NeighborSearch search,
        int[] ranks,
        int[] soleBasins,
        float lumpingSquare
    )
    {
        var (first, count) = tree.RangeOf(leaf);
        List<BasinContact> contacts = [];
        HashSet<(int, int)> known = [];
        foreach (int frame in Enumerable.Range(first, count).OrderBy(frame => ranks[frame]))
        {
            int basin = BasinOf[frame];
            search.Visit(
                tree.Frames.Rows([frame]),
                ranks[frame],
                lumpingSquare,
                node => soleBasins[node] == basin || known.Contains((basin, soleBasins[node])),
                (neighbor, _) =>
                {
                    int other = BasinOf[neighbor];
                    if (other != basin && known.Add((basin, other)))
                        contacts.Add(new BasinContact(ranks[frame], basin, other));
                    return lumpingSquare;
                }
            );
        }

        return contacts;
    }
}
