namespace EmmaPS.Emma;

internal sealed class RemdCommand()
    : Command(
        "Simulates replica exchange in a double well, in the folder layout that mm_tram reads.",
        "mm_remdGenerator",
        "mm_remdGeneration"
    )
{
    private static readonly Flag Output = Flag.Required(
        "o",
        "<folder>",
        "Gets kt.dat, and discrete.distrj and potential.ascii in a numbered folder per temperature."
    );

    private static readonly Flag Lowest = new("lowT", "<kT>", "The lowest temperature, as kT in kJ/mol; 1 by default.");

    private static readonly Flag Highest = new("highT", "<kT>", "The highest; 5 by default.");

    private static readonly Flag Count = new(
        "nT",
        "<int>",
        "The number of temperatures, which have a constant ratio; 4 by default."
    );

    private static readonly Flag Steps = new("steps", "<int>", "The frames between two exchanges; 100 by default.");

    private static readonly Flag Exchanges = new("exchanges", "<int>", "The number of exchanges; 1000 by default.");

    public override IReadOnlyList<Flag> Flags => [Output, Lowest, Highest, Count, Steps, Exchanges, CountingFlags.Seed];

    protected override void Run(Job job)
    {
        var arguments = job.Arguments;
        var defaults = new ReplicaExchange();
        var simulation = new ReplicaExchange
        {
            KT = ReplicaExchange.Ladder(
                arguments.Positive(Lowest) ?? defaults.KT[0],
                arguments.Positive(Highest) ?? defaults.KT[^1],
                arguments.Integer(Count) ?? defaults.KT.Count
            ),
            ExchangeInterval = arguments.Integer(Steps) ?? defaults.ExchangeInterval,
            ExchangeCount = arguments.Integer(Exchanges) ?? defaults.ExchangeCount,
            Seed = job.Seed(CountingFlags.Seed),
        };
        string folder = job.FullPath(arguments.Text(Output)!);
        var ensembles = simulation.Simulate(job.Run);
        var files = EnsembleFolder.Files(folder, ensembles, job.Run, "discrete.distrj", "potential.ascii");
        foreach (var (target, write) in files)
        {
            job.ReserveInFolders([target]);
            job.Write(target, write);
        }
    }
}
