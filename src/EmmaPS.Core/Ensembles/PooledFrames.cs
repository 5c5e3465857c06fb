namespace EmmaPS;

/// <summary>The frames of all ensembles, sorted by state.</summary>
internal sealed class PooledFrames
{
    /// <summary>A piece is the work of one thread at a time. Its fixed size fixes the order of the sums.</summary>
    private const int FramesPerPiece = 8192;

    private readonly DenseMatrix[] frames;
    private readonly (int State, FrameRange Range)[] pieces;

    /// <summary>How often each of <see cref="frames"/> counts; null if all count once.</summary>
    private readonly double[][]? multiplicities;

    /// <param name="index">Frames in other states are left out.</param>
    /// <param name="resampled">For a bootstrap sample, how often each frame of each run counts.</param>
    public PooledFrames(
        IReadOnlyList<ThermodynamicEnsemble> ensembles,
        StateIndex index,
        RunContext run,
        Dictionary<SampledRun, double[]>? resampled = null
    )
    {
        Biases = [.. ensembles.Select(ensemble => ensemble.Bias)];
        Visits = new DenseMatrix(index.Count, ensembles.Count);
        void ForEachFrame(Action<int, int, SampledRun, int> visit)
        {
            foreach (var (k, ensemble) in ensembles.Index())
            {
                foreach (var ((source, range), labels) in ensemble.Stretches.Zip(ensemble.DiscreteTrajectories))
                {
                    run.ThrowIfCancelled();
                    int[] states = index.Encode(labels.Labels);
                    for (int i = 0; i < states.Length; i++)
                    {
                        if (states[i] >= 0)
                            visit(k, states[i], source, range[i]);
                    }
                }
            }
        }

        var sizes = new int[index.Count];
        ForEachFrame((_, state, _, _) => sizes[state]++);
        int width = ensembles.First(ensemble => ensemble.FrameCount > 0).Stretches[0].Run.Data.Columns.Count;
        frames = [.. sizes.Select(size => MatrixData.Allocate(size, width, "the ensembles"))];
        multiplicities = resampled is null ? null : Array.ConvertAll(sizes, size => new double[size]);
        var filled = new int[index.Count];
        ForEachFrame(
            (k, state, source, row) =>
            {
                double times = resampled?[source][row] ?? 1;
                Visits[state, k] += times;
                if (multiplicities is not null)
                    multiplicities[state][filled[state]] = times;
                source.Data.Values.Row(row).CopyTo(frames[state].Row(filled[state]));
                filled[state]++;
            }
        );
        pieces =
        [
            .. filled.SelectMany(
                (count, state) => new FrameRange(0, count).Split(FramesPerPiece).Select(piece => (state, piece.Range))
            ),
        ];
    }

    public EnsembleBias[] Biases { get; }

    /// <summary>The number of frames of each state (row) from each ensemble (column).</summary>
    public DenseMatrix Visits { get; }

    public int StateCount => frames.Length;

    /// <summary>
    /// Hands <see cref="EnsembleMixture.Overlap"/> of each piece of a state's frames to <paramref name="add"/>, in a
    /// fixed order.
    /// </summary>
    public void Overlaps(Func<int, EnsembleMixture> mixtureOf, Action<int, DenseMatrix> add, RunContext run)
    {
        (int State, DenseMatrix Sums) OverlapOf(int piece)
        {
            var (state, range) = pieces[piece];
            return (state, mixtureOf(state).Overlap(frames[state], range, multiplicities?[state]));
        }

        run.MapInOrder("Reweighting frames", pieces.Length, OverlapOf, part => add(part.State, part.Sums));
    }

    /// <summary>The reduced free energy of each state (row) in each ensemble (column).</summary>
    public DenseMatrix FreeEnergies(Func<int, EnsembleMixture> mixtureOf, RunContext run) =>
        DenseMatrix.FromRows(
            run.Map("Reweighting frames", StateCount, state =>
                mixtureOf(state).FreeEnergies(frames[state], Biases, run, multiplicities?[state])
            )
        );

    /// <summary>
    /// The mean of every bias (column) over the frames of each ensemble (row), which must each count once.
    /// </summary>
    public DenseMatrix MeanBiases(RunContext run)
    {
        var means = new DenseMatrix(Biases.Length, Biases.Length);
        run.For(Biases.Length, target =>
        {
            double[] sums = new double[Biases.Length];
            for (int state = 0; state < StateCount; state++)
            {
                // Within a state, frames stand in the order of their ensembles.
                run.ThrowIfCancelled();
                int row = 0;
                for (int k = 0; k < sums.Length; k++)
                {
                    int end = row + (int)Visits[state, k];
                    for (; row < end; row++)
                        sums[k] += Biases[target].Of(frames[state].Row(row));
                }
            }

            for (int k = 0; k < sums.Length; k++)
                means[k, target] = sums[k] / Math.Max(1, Visits.Column(k).Sum());
        });
        return RequireFinite(means);
    }

    public static DenseMatrix RequireFinite(DenseMatrix means) =>
        means.Values.All(double.IsFinite)
            ? means
            : throw EmmaException.Input(
                "InvalidNumber",
                "A bias energy over kT is beyond the range of a double. Check the energies, the force constants and kT."
            );
}
