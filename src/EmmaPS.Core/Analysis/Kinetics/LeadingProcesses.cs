namespace EmmaPS;

/// <summary>
/// The leading processes of a model, and how often its trajectories carry them out. The slowest is process 2.
/// </summary>
internal sealed class LeadingProcesses
{
    /// <summary>
    /// A side with less than this share of the frames is an excursion, which the other processes do not rest on.
    /// </summary>
    public const double RareShare = 0.05;

    /// <summary>A visit that lasts this share of a timescale is a stay, however long the lag is.</summary>
    private const double ShortestStay = 0.05;

    private readonly int longestFlicker;
    private readonly RunContext run;
    private readonly int[][] trajectories;
    private readonly Dictionary<int, Passages> passages = [];

    /// <param name="longestFlicker">
    /// In frames: the lag that it takes for returns from the other side to die out.
    /// </param>
    /// <param name="setCount">A number of sets that the user wants.</param>
    public LeadingProcesses(MarkovModel model, int longestFlicker, int? setCount, RunContext run)
    {
        Model = model;
        this.longestFlicker = longestFlicker;
        this.run = run;
        int count = Math.Max(SpectralGap.MostSets, setCount ?? 0) + 1;
        Spectrum = new Spectrum(model.Chain, count, run, SpectrumOrder.RealPart);
        int[] Connected(DiscreteTrajectory trajectory) =>
            Array.FindAll(model.Index.Encode(trajectory.Labels), state => state >= 0);
        trajectories = [.. model.Counts!.DiscreteTrajectories.Select(Connected)];
    }

    public MarkovModel Model { get; }

    public Spectrum Spectrum { get; }

    /// <summary>
    /// The slowest process that is seen often enough in both directions, if only rare excursions are slower. Otherwise
    /// it is the slowest of all, and nothing is well determined.
    /// </summary>
    public int Leading
    {
        get
        {
            double excursions = 0;
            for (int process = 2; process <= Spectrum.Values.Length && IsResolved(process); process++)
            {
                if (PassagesOf(process).AreEnough)
                    return process;
                excursions += PassagesOf(process).MinorShare;
                if (excursions >= RareShare)
                    break;
            }

            return 2;
        }
    }

    /// <summary>In frames; 0 for a process beyond those of the model.</summary>
    public double Timescale(int process) =>
        Model.Lag * SpectralGap.Timescale(Spectrum.Values.ElementAtOrDefault(process - 1));

    public Passages PassagesOf(int process)
    {
        if (!passages.TryGetValue(process, out var counted))
        {
            var sides = ProcessSides.Of(Model.Chain, Spectrum, process - 1);
            counted = Passages.Of(SideStay.Along(trajectories, sides, Window(process), run));
            passages[process] = counted;
        }

        return counted;
    }

    /// <summary>For each set, the stays within it, which are the positive ones, and outside it.</summary>
    public List<SideStay>[] StaysOf(MetastableSets sets) =>
        [.. Enumerable.Range(0, sets.SetCount).Select(set => StaysOf(sets, set))];

    private List<SideStay> StaysOf(MetastableSets sets, int set)
    {
        double[] membership = sets.Memberships.Column(set);
        double mean = VectorMath.Dot(membership, Model.Chain.Stationary);
        var sides = new ProcessSides(Model.Chain, Array.ConvertAll(membership, value => value - mean));
        return SideStay.Along(trajectories, sides, Window(sets.SetCount), run);
    }

    private int Window(int process) => (int)Math.Clamp(ShortestStay * Timescale(process), 1, longestFlicker);

    private bool IsResolved(int process) => Timescale(process) >= 2 * Model.Lag;
}
