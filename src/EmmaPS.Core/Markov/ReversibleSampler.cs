using System.Runtime.CompilerServices;

namespace EmmaPS;

/// <summary>
/// Draws from the reversible posterior p(X) ∝ Πᵢ≥ⱼ xᵢⱼ⁻¹ Πᵢⱼ (xᵢⱼ / xᵢ)^cᵢⱼ of Trendelkamp-Schroer et al. (2015).
/// Writing xᵢ^−cᵢ as a gamma integral over λᵢ = e^uᵢ and integrating X out leaves p(u) ∝ e^−F(u), with the F of
/// <see cref="ReversibleLikelihood"/>; given u, the xᵢⱼ are independent gamma variates. So only u needs a Markov chain.
/// Hamiltonian Monte Carlo with F's Hessian as the mass moves slow and fast directions alike, where updates of single
/// entries would need as many sweeps as there are counts per slow transition.
/// </summary>
internal sealed class ReversibleSampler
{
    /// <summary>
    /// Chains have a fixed length and their own random stream, so the threads do not change the samples.
    /// </summary>
    private const int SamplesPerChain = 50;

    /// <summary>All chains start from one point, so each discards this many samples.</summary>
    private const int BurnIn = 6;

    /// <summary>A move may be rejected, so more than one lies between two samples.</summary>
    private const int MovesPerSample = 2;

    /// <summary>The mean acceptance at which tuning stops adding leapfrog steps.</summary>
    private const double WantedAcceptance = 0.8;

    /// <summary>
    /// With a small fraction of a count, a state's u can wander out of the range of a double. Beyond this it has no
    /// weight anyway.
    /// </summary>
    private const double FarthestFromMode = 100;

    private readonly RunContext run;
    private readonly ReversibleLikelihood likelihood;
    private readonly double[] mode;
    private readonly double[] rowCounts;
    private readonly int busiest;
    private readonly SparseMatrix noiseScales;
    private readonly ChainSolver mass;

    public ReversibleSampler(SparseMatrix counts, RunContext run)
    {
        this.run = run;
        rowCounts = counts.RowSums();
        busiest = Array.IndexOf(rowCounts, rowCounts.Max());
        likelihood = new ReversibleLikelihood(counts);
        mode = likelihood.Minimize(maximumIteration: 1000, tolerance: 1e-6, run).U;
        var curvatures = likelihood.Curvatures(mode);
        noiseScales = curvatures.Map((_, _, weight) => Math.Sqrt(weight));
        mass = ChainSolver.Laplacian(curvatures, run);
    }

    public MarkovChain[] Draw(int count, int seed)
    {
        var samples = new MarkovChain[count];
        int leaps = Tune(new RandomStream(seed, -1), out double[] start);
        using var progress = run.Begin("Drawing samples", count);
        int chainCount = (count + SamplesPerChain - 1) / SamplesPerChain;
        run.For(chainCount, chain =>
        {
            var random = new RandomStream(seed, chain);
            int length = Math.Min(SamplesPerChain, count - chain * SamplesPerChain);
            double[] u = start;
            for (int sample = -BurnIn; sample < length; sample++)
            {
                for (int move = 0; move < MovesPerSample; move++)
                    Move(ref u, leaps, random);
                var flows = Sweep(ref u, random);
                if (sample < 0)
                    continue;
                samples[chain * SamplesPerChain + sample] = MarkovChain.FromFlows(flows);
                progress.Advance();
            }
        });
        return samples;
    }

    /// <summary>
    /// The number of leapfrog steps at which most moves are accepted, and a typical point to start from.
    /// </summary>
    private int Tune(RandomStream random, out double[] u)
    {
        const int trials = 8;
        const int mostLeaps = 512;
        u = mode;
        for (int leaps = 4; ; leaps += leaps / 2)
        {
            double acceptance = 0;
            for (int trial = 0; trial < trials; trial++)
            {
                Sweep(ref u, random);
                acceptance += Move(ref u, leaps, random) / trials;
            }

            if (acceptance >= WantedAcceptance)
                return leaps;
            if (leaps < mostLeaps)
                continue;
            run.Warn(
                $"The sampler accepts only {Phrase.Percent(acceptance)} of its moves, "
                    + "so successive samples are correlated. "
                    + Advice.Of($"Use a larger {Option.SampleCount}.")
            );
            return leaps;
        }
    }

    /// <summary>
    /// One Hamiltonian move of about a quarter period, which decorrelates a Gaussian. Returns its acceptance
    /// probability.
    /// </summary>
    private double Move(ref double[] u, int leaps, RandomStream random)
    {
        if (u.Length == 1)
            return 1;
        double[] position = [.. u];
        double[] momentum = DrawMomentum(random);
        double before = Energy(position, momentum);

        // The length varies by ±20%, so that moves do not keep in step with a period of the motion.
        double duration = Math.PI / 2 * (0.8 + 0.4 * random.NextDouble());
        double step = duration / leaps;
        for (int leap = 0; leap < leaps; leap++)
        {
            run.ThrowIfCancelled();
            VectorMath.AddScaled(momentum, leap == 0 ? -step / 2 : -step, likelihood.Gradient(position));
            if (!double.IsFinite(momentum.Sum()))
                return 0;
            VectorMath.AddScaled(position, step, mass.Solve(momentum));
        }

        VectorMath.AddScaled(momentum, -step / 2, likelihood.Gradient(position));
        if (!double.IsFinite(momentum.Sum()))
            return 0;
        double acceptance = Math.Exp(before - Energy(position, momentum));
        if (random.NextDouble() < acceptance)
            u = position;
        return double.IsNaN(acceptance) ? 0 : Math.Min(1, acceptance);
    }

    private double Energy(double[] u, double[] momentum) =>
        likelihood.Value(u) + VectorMath.Dot(momentum, mass.Solve(momentum)) / 2;

    /// <summary>Independent noise on each edge has the graph's Laplacian as its covariance.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] DrawMomentum(RandomStream random)
    {
        var momentum = new double[mode.Length];
        for (int i = 0; i < momentum.Length; i++)
        {
            for (int k = noiseScales.RowStarts[i]; k < noiseScales.RowStarts[i + 1] && noiseScales.Columns[k] < i; k++)
            {
                double noise = noiseScales.Values[k] * random.NextGaussian();
                momentum[i] += noise;
                momentum[noiseScales.Columns[k]] -= noise;
            }
        }

        return momentum;
    }

    /// <summary>
    /// Draws the flows given u, then u given the flows, which also frees states whose few counts make u far from
    /// Gaussian.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private SparseMatrix Sweep(ref double[] u, RandomStream random)
    {
        var flows = DrawFlows(NearMode(u), random);
        double[] rowSums = flows.RowSums();
        u = new double[rowSums.Length];
        for (int i = 0; i < u.Length; i++)
        {
            // λᵢ is a gamma variate of shape cᵢ and rate xᵢ.
            double variate = Math.Max(Posterior.SmallestWeight, random.NextGamma(rowCounts[i]));
            u[i] = Math.Log(variate / rowSums[i]);
        }

        return flows;
    }

    /// <summary>Only differences of u matter, so the state with the most counts is put at its mode.</summary>
    private double[] NearMode(double[] u)
    {
        double shift = u[busiest] - mode[busiest];
        return
        [
            .. u.Select(
                (value, i) => Math.Clamp(value - shift, mode[i] - FarthestFromMode, mode[i] + FarthestFromMode)
            ),
        ];
    }

    /// <summary>xᵢⱼ = xⱼᵢ is a gamma variate of shape cᵢⱼ + cⱼᵢ and rate λᵢ + λⱼ; xᵢᵢ one of cᵢᵢ and λᵢ.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private SparseMatrix DrawFlows(double[] u, RandomStream random)
    {
        var pairs = likelihood.Pairs;
        double[] multipliers = ReversibleLikelihood.Multipliers(u);
        var values = new double[pairs.Values.Length];

        // The next unfilled entry of each row; those left of the diagonal are filled from the rows above.
        int[] mirror = [.. pairs.RowStarts];
        for (int i = 0; i < multipliers.Length; i++)
        {
            for (int k = mirror[i]; k < pairs.RowStarts[i + 1]; k++)
            {
                int j = pairs.Columns[k];
                double shape = i == j ? pairs.Values[k] / 2 : pairs.Values[k];
                double rate = i == j ? multipliers[i] : multipliers[i] + multipliers[j];
                values[k] = Math.Max(Posterior.SmallestWeight, random.NextGamma(shape)) / rate;
                if (i != j)
                {
                    values[mirror[j]] = values[k];
                    mirror[j]++;
                }
            }
        }

        return pairs.WithValues(values);
    }
}
