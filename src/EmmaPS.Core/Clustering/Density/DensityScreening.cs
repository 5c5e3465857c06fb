namespace EmmaPS;

/// <summary>
/// Fills the free-energy landscape from below, frame by frame. Where two connected regions meet, both keep their states
/// if both count as distinct; otherwise the lesser becomes part of the state that it touches.
/// A region and a state are each named by a basin: that of their free-energy minimum.
/// </summary>
internal sealed class DensityScreening
{
    private readonly DensityBasins basins;

    /// <summary>A union-find forest over the basins, whose roots are the connected regions.</summary>
    private readonly int[] regions;

    /// <summary>Another, whose roots are the states.</summary>
    private readonly int[] states;

    /// <summary>The frames so far of each region.</summary>
    private readonly int[] sizes;
    private readonly Dictionary<int, (int Parent, int Neighbor, int Population)> merges = [];
    private readonly int minimumPopulation;

    /// <param name="isBarrier">Whether the populations at a peak and at a contact differ enough.</param>
    public DensityScreening(DensityBasins basins, int minimumPopulation, Func<int, int, bool> isBarrier)
    {
        this.basins = basins;
        this.minimumPopulation = minimumPopulation;
        regions = [.. Enumerable.Range(0, basins.Peaks.Count)];
        states = [.. Enumerable.Range(0, basins.Peaks.Count)];
        sizes = new int[basins.Peaks.Count];
        int next = 0;
        foreach (var (rank, frame) in basins.Order.Index())
        {
            for (; next < basins.Contacts.Length && basins.Contacts[next].Rank == rank; next++)
                Meet(basins.Contacts[next], basins.Populations[frame], isBarrier);
            sizes[Find(regions, basins.BasinOf[frame])]++;
        }
    }

    /// <summary>How many regions had the minimum population but too low a barrier.</summary>
    public int ShallowCount { get; private set; }

    /// <summary>The state of a frame; −1 in an isolated region below the minimum population.</summary>
    public int StateOf(int frame) =>
        sizes[Find(regions, basins.BasinOf[frame])] < minimumPopulation ? -1 : Find(states, basins.BasinOf[frame]);

    /// <summary>The place of a state in the merge tree, with states renamed by <paramref name="labels"/>.</summary>
    public DensityMerge Describe(int state, Dictionary<int, int> labels)
    {
        double minimum = FreeEnergy(PeakPopulation(state));
        if (!merges.TryGetValue(state, out var merge))
            return new DensityMerge(labels[state], minimum, null, null, null, null, sizes[state]);
        double level = FreeEnergy(merge.Population);
        return new DensityMerge(
            labels[state],
            minimum,
            labels[merge.Parent],
            labels[merge.Neighbor],
            level,
            level - minimum,
            sizes[state]
        );
    }

    private static int Find(int[] forest, int basin)
    {
        while (forest[basin] != basin)
        {
            // Each basin on the way is linked to its grandparent, which halves the path for the next search.
            int grandparent = forest[forest[basin]];
            forest[basin] = grandparent;
            basin = grandparent;
        }

        return basin;
    }

    private int PeakPopulation(int basin) => basins.Populations[basins.Peaks[basin]];

    /// <summary>F = −ln(P / P_max), in kT.</summary>
    private double FreeEnergy(int population) => Math.Log((double)PeakPopulation(0) / population);

    private void Meet(BasinContact contact, int population, Func<int, int, bool> isBarrier)
    {
        var kept = Side(contact.First);
        var joining = Side(contact.Second);
        if (kept.Region == joining.Region)
            return;

        // A distinct region is kept over one that is not; otherwise the one with the higher peak.
        bool swap = kept.IsDistinct == joining.IsDistinct ? joining.Region < kept.Region : joining.IsDistinct;
        if (swap)
            (kept, joining) = (joining, kept);
        if (joining.IsDistinct)
        {
            merges[joining.Region] = (kept.Region, kept.State, population);
        }
        else
        {
            states[joining.Region] = kept.State;
            if (sizes[joining.Region] >= minimumPopulation)
                ShallowCount++;
        }

        regions[joining.Region] = kept.Region;
        sizes[kept.Region] += sizes[joining.Region];

        (int Region, int State, bool IsDistinct) Side(int basin)
        {
            int region = Find(regions, basin);
            return (
                region,
                Find(states, basin),
                sizes[region] >= minimumPopulation && isBarrier(PeakPopulation(region), population)
            );
        }
    }
}
