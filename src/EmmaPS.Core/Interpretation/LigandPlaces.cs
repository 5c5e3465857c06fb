namespace EmmaPS;

/// <summary>Where a ligand is in each set, from a sample of frames.</summary>
internal sealed class LigandPlaces
{
    /// <summary>In nm. It takes in the first shell of heavy atoms, and the beads of a coarse-grained model.</summary>
    public const double DefaultCutoff = 0.6;

    /// <summary>Two sets have the ligand in different places if a contact's share of frames differs by this.</summary>
    private const double DistinctShare = 0.5;

    /// <summary>Enough to find a pocket by, and few enough for a table.</summary>
    private const int MostResiduesNamed = 3;

    private readonly float[][][] distances;
    private readonly double cutoff;

    /// <summary>By set: the share of frames in which each residue is touched, and last that in which any is.</summary>
    private readonly double[][] shares;

    private LigandPlaces(BindingPartners partners, float[][][] distances, double cutoff)
    {
        Partners = partners;
        this.distances = distances;
        this.cutoff = cutoff;
        shares = Array.ConvertAll(distances, ContactShares);
    }

    public BindingPartners Partners { get; }

    /// <summary>The largest difference between two sets in the share of a contact.</summary>
    public double Contrast =>
        Enumerable.Range(0, shares[0].Length).Max(k => shares.Max(set => set[k]) - shares.Min(set => set[k]));

    /// <summary>Whether the ligand is elsewhere in some sets than in others.</summary>
    public bool Varies => Contrast >= DistinctShare;

    public static LigandPlaces Of(
        BindingPartners partners,
        IReadOnlyList<Trajectory> coordinates,
        List<(int Trajectory, int Frame)>[] picks,
        double cutoff,
        RunContext run
    )
    {
        Trajectory[] distances = [.. coordinates.Select(trajectory => partners.Distances(trajectory, cutoff))];
        return new LigandPlaces(partners, WeightedFrames.Read(picks, distances, run), cutoff);
    }

    public bool Differ(int set, int other) =>
        shares[set].Zip(shares[other]).Any(pair => Math.Abs(pair.First - pair.Second) >= DistinctShare);

    /// <summary>Such as "BEN at ASP171, SER172" or "BEN free".</summary>
    public string Describe(int set)
    {
        if (Site(set) is { } site)
            return $"{Partners.Name} at {site}";
        return shares[set][^1] switch
        {
            < 0.25 => $"{Partners.Name} free",
            < 0.75 => $"{Partners.Name} free or on the surface",
            _ => $"{Partners.Name} on the surface",
        };
    }

    /// <summary>The closest of the residues that are touched in most frames; null if there is none.</summary>
    public string? Site(int set)
    {
        double Median(int residue) =>
            distances[set].Select(frame => frame[residue]).Order().ElementAt(distances[set].Length / 2);
        var touched = Enumerable.Range(0, Partners.Residues.Length).Where(residue => shares[set][residue] > 0.5);
        int[] closest = [.. touched.OrderBy(Median).Take(MostResiduesNamed).Order()];
        if (closest.Length == 0)
            return null;
        var labels = new AtomLabels(Partners.Topology);
        return string.Join(", ", closest.Select(residue => labels.OfResidue(Partners.Residues[residue][0])));
    }

    private double[] ContactShares(float[][] frames)
    {
        var counts = new double[Partners.Residues.Length + 1];
        foreach (float[] frame in frames)
        {
            for (int residue = 0; residue < frame.Length; residue++)
                counts[residue] += frame[residue] <= cutoff ? 1 : 0;
            counts[^1] += LigandDistances.TouchedCount(frame, cutoff) > 0 ? 1 : 0;
        }

        return Array.ConvertAll(counts, count => count / frames.Length);
    }
}
