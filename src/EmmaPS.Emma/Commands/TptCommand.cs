namespace EmmaPS.Emma;

internal sealed class TptCommand()
    : Command(
        "Computes committors and fluxes from set A to set B, and prints the total flux and the rate, both per lag.",
        "mm_tpt"
    )
{
    /// <summary>
    /// A given distribution that is further than this from the matrix's own, in any state, gets a warning.
    /// </summary>
    private const double Agreement = 0.01;

    private static readonly Flag Stationary = new(
        "statdist",
        "<file>",
        "The stationary distribution; by default that of the matrix."
    );

    private static readonly Flag SetA = Flag.Required("seta", "<file>", "The states of A.");

    private static readonly Flag SetB = Flag.Required("setb", "<file>", "The states of B.");

    private static readonly Flag Forward = Flag.Output(
        "oforwardcommittor",
        "The forward committor, one line per state."
    );

    private static readonly Flag Backward = Flag.Output("obackwardcommittor", "The backward committor.");

    private static readonly Flag Flux = Flag.Output("oflux", "The flux, as a sparse matrix.");

    private static readonly Flag NetFlux = Flag.Output("onetflux", "The net flux.");

    private static readonly Flag Sets = new("coarsegrain", "<file>", "Sets, one per line, for the -ocoarse flags.")
    {
        Spellings = ["coarse"],
    };

    private static readonly Flag CoarseForward = Coarse("forwardcommittor", "The mean forward committor of each set.");

    private static readonly Flag CoarseBackward = Coarse(
        "backwardcommittor",
        "The mean backward committor of each set."
    );

    private static readonly Flag CoarseFlux = Coarse("flux", "The flux between sets.");

    private static readonly Flag CoarseNetFlux = Coarse("netflux", "The net flux between sets.");

    private static readonly Flag CoarseA = Coarse("seta", "The sets that hold states of A.");

    private static readonly Flag CoarseB = Coarse("setb", "The sets that hold states of B.");

    public override IReadOnlyList<Flag> Flags =>
        [
            ModelFile.InputFlag,
            Stationary,
            SetA,
            SetB,
            Forward,
            Backward,
            Flux,
            NetFlux,
            Sets,
            CoarseForward,
            CoarseBackward,
            CoarseFlux,
            CoarseNetFlux,
            CoarseA,
            CoarseB,
        ];

    protected override void Run(Job job)
    {
        var arguments = job.Arguments;
        var run = job.Run;
        if (!arguments.Has(Sets))
        {
            arguments.Refuse(
                $"needs {Sets}",
                CoarseForward,
                CoarseBackward,
                CoarseFlux,
                CoarseNetFlux,
                CoarseA,
                CoarseB
            );
        }

        var file = ModelFile.Read(job, ModelFile.InputFlag);
        var model = arguments.Has(Stationary) ? WithDistribution(file, job.Input(Stationary), run) : file.Model;
        var reaction = Reaction.BetweenStates(
            model,
            model.Index.LabelsAt(file.ReadSet(job.Input(SetA), run)),
            model.Index.LabelsAt(file.ReadSet(job.Input(SetB), run))
        );

        var flux = new ReactiveFlux(model, reaction, null, Interval.DefaultConfidence, run);
        job.Print($"Total flux      : {Table.Number(flux.TotalFlux)}");
        job.Print($"Reaction rate   : {Table.Number(flux.Rate)}");
        Write(job, flux, model.Index, file.Size, (Forward, Backward, Flux, NetFlux));
        if (!arguments.Has(Sets))
            return;

        var coarse = new ReactiveFlux(
            model,
            reaction,
            file.ReadSets(job.Input(Sets), run),
            Interval.DefaultConfidence,
            run
        );
        Write(
            job,
            coarse,
            StateIndex.Consecutive(coarse.Nodes.Length),
            coarse.Nodes.Length,
            (CoarseForward, CoarseBackward, CoarseFlux, CoarseNetFlux)
        );
        job.Write(CoarseA, path => MatrixFile.WriteSets(path, [coarse.From], run));
        job.Write(CoarseB, path => MatrixFile.WriteSets(path, [coarse.To], run));
    }

    private static Flag Coarse(string name, string help) =>
        Flag.Output($"ocoarse{name}", help) with
        {
            Spellings = [$"ocoarsed{name}", $"oocoarsed{name}", $"oocoarse{name}"],
        };

    private static void Write(
        Job job,
        ReactiveFlux flux,
        StateIndex index,
        int size,
        (Flag Forward, Flag Backward, Flag Gross, Flag Net) flags
    )
    {
        var committors = flux.Committors(flux.Confidence, job.Run).ToList();
        void WriteVector(string path, double[] values) =>
            MatrixFile.WriteVector(path, LabelledLayout.Spread(index, values, size), job.Run);
        job.Write(flags.Forward, path => WriteVector(path, [.. committors.Select(row => row.Forward)]));
        job.Write(flags.Backward, path => WriteVector(path, [.. committors.Select(row => row.Backward)]));
        job.Write(flags.Gross, path => LabelledLayout.WriteSparse(path, index, flux.Network.Gross, size, job.Run));
        job.Write(flags.Net, path => LabelledLayout.WriteSparse(path, index, flux.Network.Net, size, job.Run));
    }

    private static MarkovModel WithDistribution(ModelFile file, string path, RunContext run)
    {
        var model = file.Model;
        double[] given = file.ReadDistribution(path, run);
        int empty = Array.IndexOf(given, 0);
        if (empty >= 0)
        {
            throw EmmaException.Input(
                "InvalidDistribution",
                $"'{path}' gives no probability to state {model.Index[empty]}, which is connected."
            );
        }

        var own = model.Chain.Stationary;
        double Deviation(int state) => Math.Abs(given[state] / own[state] - 1);
        int worst = Enumerable.Range(0, given.Length).MaxBy(Deviation);
        if (Deviation(worst) > Agreement)
        {
            run.Warn(
                $"'{path}' is not the stationary distribution of the matrix, so the flux is not conserved: "
                    + $"state {model.Index[worst]} has {given[worst]:G4}, not {own[worst]:G4}."
            );
        }

        return new MarkovModel(
            model.Index,
            new MarkovChain(model.Chain.Matrix, given, isReversible: false),
            model.Lag,
            model.Timing
        );
    }
}
