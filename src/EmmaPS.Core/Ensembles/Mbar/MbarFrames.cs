using System.Runtime.CompilerServices;

namespace EmmaPS;

/// <summary>
/// The frames of all ensembles in the order of their runs, and the sums that MBAR takes over them. Where a method
/// takes multiplicities, they say by run and frame how often each frame counts.
/// </summary>
internal sealed class MbarFrames
{
    /// <summary>A piece is the work of one thread at a time. Its fixed size fixes the order of the sums.</summary>
    private const int FramesPerPiece = 8192;

    /// <summary>A smaller share of a frame changes no sum.</summary>
    private const double NegligibleShare = 1e-18;

    private const string Activity = "Reweighting frames";

    private readonly EnsembleBias[] biases;
    private readonly (int Run, FrameRange Range)[] pieces;

    public MbarFrames(IReadOnlyList<ThermodynamicEnsemble> ensembles)
    {
        biases = [.. ensembles.Select(ensemble => ensemble.Bias)];
        Sampled = [.. Enumerable.Range(0, ensembles.Count).Where(k => ensembles[k].FrameCount > 0)];
        var used = ensembles.SelectMany(ensemble => ensemble.Stretches).Select(stretch => stretch.Run).ToHashSet();
        Runs = [.. ensembles.SelectMany(ensemble => ensemble.Runs).Distinct().Where(used.Contains)];
        var origins = Runs.ToDictionary(run => run, run => Enumerable.Repeat(-1, run.States.FrameCount).ToArray());
        foreach (var (k, ensemble) in ensembles.Index())
        {
            foreach (var (run, range) in ensemble.Stretches)
                Array.Fill(origins[run], k, range.Start, range.Count);
        }

        EnsembleOf = [.. Runs.Select(run => origins[run])];
        IEnumerable<(int, FrameRange)> PiecesOf(int[] frames, int run) =>
            new FrameRange(0, frames.Length).Split(FramesPerPiece).Select(piece => (run, piece.Range));
        pieces = [.. EnsembleOf.SelectMany(PiecesOf)];
    }

    public SampledRun[] Runs { get; }

    /// <summary>By run and frame; −1 for frames of ensembles that were left out.</summary>
    public int[][] EnsembleOf { get; }

    /// <summary>The numbers of the ensembles that have frames.</summary>
    public int[] Sampled { get; }

    public int EnsembleCount => biases.Length;

    /// <summary>Every frame of the ensembles counts once.</summary>
    public double[][] Once() =>
        Array.ConvertAll(EnsembleOf, frames => Array.ConvertAll(frames, k => k < 0 ? 0.0 : 1.0));

    /// <summary>Nₖ of the sampled ensembles.</summary>
    public double[] Counts(double[][] multiplicities)
    {
        var counts = new double[biases.Length];
        foreach (var (origins, times) in EnsembleOf.Zip(multiplicities))
        {
            for (int frame = 0; frame < origins.Length; frame++)
            {
                if (origins[frame] >= 0)
                    counts[origins[frame]] += times[frame];
            }
        }

        return [.. Sampled.Select(k => counts[k])];
    }

    /// <summary>Σₖ Nₖ exp(fₖ − bₖ), from the free energies of the sampled ensembles.</summary>
    public EnsembleMixture Mixture(IEnumerable<double> energies, double[] counts) =>
        new(
            [.. Sampled.Select(k => biases[k])],
            [.. energies.Zip(counts, (energy, count) => energy + Math.Log(count))]
        );

    /// <summary>The mean of every bias (column) over the frames of each ensemble (row).</summary>
    public DenseMatrix MeanBiases(RunContext run)
    {
        var means = Sum(biases.Length, run, (sums, index, frame) =>
        {
            int own = EnsembleOf[index][frame];
            for (int k = 0; k < biases.Length; k++)
                sums[own, k] += biases[k].Of(Runs[index].Data.Values.Row(frame));
        });
        foreach (var (k, count) in Sampled.Zip(Counts(Once())))
            VectorMath.Scale(means.Row(k), 1 / count);
        return PooledFrames.RequireFinite(means);
    }

    /// <summary>Σₓ p(x) p(x)ᵀ over the sampled ensembles, with p their shares of the mixture.</summary>
    public DenseMatrix Overlap(EnsembleMixture mixture, double[][] multiplicities, RunContext run) =>
        Sum(Sampled.Length, run, [MethodImpl(MethodImplOptions.AggressiveOptimization)] (sums, index, frame) =>
        {
            Span<double> shares = stackalloc double[Sampled.Length];
            mixture.LogDensity(Runs[index].Data.Values.Row(frame), shares);
            for (int k = 0; k < shares.Length; k++)
            {
                if (shares[k] > NegligibleShare)
                    VectorMath.AddScaled(sums.Row(k), multiplicities[index][frame] * shares[k], shares);
            }
        });

    /// <summary>The weight of each frame in one ensemble, with a sum of 1, and that ensemble's free energy.</summary>
    public (double[][] Weights, double FreeEnergy) Reweight(
        int target,
        EnsembleMixture mixture,
        double[][] multiplicities,
        RunContext run
    )
    {
        double[][] weights = Array.ConvertAll(EnsembleOf, frames => new double[frames.Length]);
        run.For(Activity, pieces.Length, [MethodImpl(MethodImplOptions.AggressiveOptimization)] (piece) =>
        {
            var (index, range) = pieces[piece];
            var shares = new double[Sampled.Length];
            for (int frame = range.Start; frame < range.Start + range.Count; frame++)
            {
                var row = Runs[index].Data.Values.Row(frame);
                bool isUsed = EnsembleOf[index][frame] >= 0;
                weights[index][frame] = isUsed
                    ? -biases[target].Of(row) - mixture.LogDensity(row, shares)
                    : double.NegativeInfinity;
            }
        });

        // So far these are logarithms. They are taken relative to the largest, so that no exponential overflows.
        double largest = weights.Max(logarithms => logarithms.Max());
        double total = 0;
        foreach (var (own, times) in weights.Zip(multiplicities))
        {
            for (int frame = 0; frame < own.Length; frame++)
            {
                own[frame] = times[frame] * Math.Exp(own[frame] - largest);
                total += own[frame];
            }
        }

        foreach (double[] own in weights)
            VectorMath.Scale(own, 1 / total);
        return (weights, -largest - Math.Log(total));
    }

    /// <summary>A square matrix to which each frame in use, given by its run and number, has added.</summary>
    private DenseMatrix Sum(int size, RunContext run, Action<DenseMatrix, int, int> add)
    {
        DenseMatrix SumOf(int piece)
        {
            var (index, range) = pieces[piece];
            var sums = new DenseMatrix(size, size);
            for (int frame = range.Start; frame < range.Start + range.Count; frame++)
            {
                if (EnsembleOf[index][frame] >= 0)
                    add(sums, index, frame);
            }

            return sums;
        }

        var total = new DenseMatrix(size, size);
        run.MapInOrder(Activity, pieces.Length, SumOf, part => VectorMath.AddScaled(total.Values, 1, part.Values));
        return total;
    }
}
