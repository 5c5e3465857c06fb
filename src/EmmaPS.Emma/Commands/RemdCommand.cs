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
        ),
        Lowest = new("lowT", "<kT>", "The lowest temperature, as kT in kJ/mol; 1 by default."),
        Highest = new("highT", "<kT>", "The highest; 5 by default."),
        Count = new("nT", "<int>", "The number of temperatures, which have a constant ratio; 4 by default."),
        Steps = new("steps", "<int>", "The frames between two exchanges; 100 by default."),
        Exchanges = new("exchanges", "<int>", "The number of exchanges; 1000 by default.");

    public override IReadOnlyList<Flag> Flags => [Output, Lowest, Highest, Count, Steps, Exchanges, CountingFlags.Seed];

    protected override void Run(Job job)
    {
        var (arguments, run, defaults) = (job.Arguments, job.Run, new ReplicaExchange());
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
        foreach (
            var (target, write) in EnsembleFolder.Files(
                folder,
                simulation.Simulate(run),
                run,
                "discrete.distrj",
                "potential.ascii"
            )
        )
        {
            job.ReserveInFolders([target]);
            job.Write(target, write);
        }
    }
}
