using System.Numerics;

namespace EmmaPS.Emma;

internal sealed class AnalysisCommand()
    : Command(
        "Computes the stationary distribution, eigenvalues and eigenvectors of a transition matrix. "
            + "With no output flag it prints the first two.",
        "mm_transitionmatrixAnalysis"
    )
{
    private const int DefaultCount = 10;

    private static readonly Flag Count = new(
        "nev",
        "<int>",
        "The number of eigenvalues and vectors, by falling magnitude; 10 by default."
    );

    private static readonly Flag Stationary = Flag.OutputOrScreen("stationarydistribution", "One line per state.");

    private static readonly Flag Values = Flag.OutputOrScreen(
        "eigenvalues",
        "One per line; of a complex one, the real part."
    );

    private static readonly Flag Left = Flag.OutputOrScreen(
        "lefteigenvectors",
        "A dense matrix with one row per state and one column per vector."
    );

    private static readonly Flag Right = Flag.OutputOrScreen("righteigenvectors", "The same for the right vectors.");

    public override IReadOnlyList<Flag> Flags => [ModelFile.InputFlag, Count, Stationary, Values, Left, Right];

    protected override void Run(Job job)
    {
        var arguments = job.Arguments;
        var run = job.Run;
        int? wanted = arguments.Integer(Count);
        var file = ModelFile.Read(job, ModelFile.InputFlag);
        var model = file.Model;
        int count = Math.Min(wanted ?? DefaultCount, model.StateCount);
        if (count < wanted)
            run.Warn($"The matrix has {Phrase.Count(count, "connected state")}, and so only as many eigenvalues.");
        var spectrum = new Lazy<Spectrum>(() => Decompose(model.Chain, count, run));

        Flag[] asked = [.. Flags.Where(flag => flag.IsOutput && arguments.Has(flag))];
        if (asked.Length == 0)
            asked = [Stationary, Values];

        void Write(Flag flag, Action<string> write)
        {
            if (!asked.Contains(flag))
                return;
            if (arguments.Text(flag) is null && asked.Count(other => arguments.Text(other) is null) > 1)
                job.Print($"# {flag.Name}");
            job.WriteOrPrint(flag, write);
        }

        void WriteVectors(string path, Complex[][] vectors)
        {
            // The second column of a complex pair holds the imaginary part of the pair's first vector.
            double Entry(int state, int k) =>
                spectrum.Value.Values[k].Imaginary < 0 ? vectors[k - 1][state].Imaginary : vectors[k][state].Real;
            var columns = DenseMatrix.Create(model.StateCount, count, Entry);
            MatrixFile.WriteDense(path, LabelledLayout.Spread(model.Index, columns, file.Size), run);
        }

        Write(Stationary, path => file.WriteVector(path, model.Chain.Stationary, run));
        Write(Values, path =>
            MatrixFile.WriteVector(path, spectrum.Value.Values.Take(count).Select(value => value.Real), run)
        );
        Write(Left, path => WriteVectors(path, spectrum.Value.Left(run)));
        Write(Right, path => WriteVectors(path, spectrum.Value.Right));
    }

    private static Spectrum Decompose(MarkovChain chain, int count, RunContext run)
    {
        var spectrum = new Spectrum(chain, count, run);
        var pairs = spectrum
            .Values.Take(count)
            .Index()
            .Where(entry => entry.Item.Imaginary > 0)
            .Select(entry =>
                $"{entry.Index + 1} and {entry.Index + 2} ({entry.Item.Real:G6} +/- {entry.Item.Imaginary:G6}i)"
            )
            .ToList();
        if (pairs.Count > 0)
        {
            run.Warn(
                $"Complex pairs of eigenvalues: {Phrase.List(pairs)}. Their real parts are written; "
                    + "a pair's two columns hold the real and the imaginary part of its first vector."
            );
        }

        return spectrum;
    }
}
