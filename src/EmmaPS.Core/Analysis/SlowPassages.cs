namespace EmmaPS;

/// <summary>How often the trajectories carry out the slowest process, in each direction.</summary>
/// <param name="MinorShare">The population of its smaller side.</param>
internal sealed record SlowPassages(int Forward, int Backward, double MinorShare)
{
    public int Total => Forward + Backward;

    /// <summary>
    /// Follows the second eigenvector along each trajectory, averaged over one lag. A passage leads from the outer
    /// quarter on one side to that on the other, so that neither a flicker between states nor a return from the barrier
    /// counts.
    /// </summary>
    public static SlowPassages Of(MarkovModel model, RunContext run)
    {
        var chain = model.Chain;
        double[] mode = chain.SlowestMode(run);
        int[] below = [.. Enumerable.Range(0, chain.Size).Where(state => mode[state] < 0)],
            above = chain.Complement(below);
        double low = chain.Average(mode, below),
            high = chain.Average(mode, above);
        double[] progress = [.. mode.Select(value => Math.Clamp((value - low) / (high - low), 0, 1))];

        int forward = 0,
            backward = 0;
        foreach (var trajectory in model.Counts!.DiscreteTrajectories)
        {
            run.ThrowIfCancelled();
            int[] states = Array.FindAll(model.Index.Encode(trajectory.Labels), state => state >= 0);
            double sum = 0;
            bool? isAbove = null;
            for (int t = 0; t < states.Length; t++)
            {
                sum += progress[states[t]] - (t >= model.Lag ? progress[states[t - model.Lag]] : 0);
                double mean = sum / model.Lag;
                if (t < model.Lag - 1 || mean is > 0.25 and < 0.75)
                    continue;
                if (isAbove == false && mean > 0.5)
                    forward++;
                if (isAbove == true && mean < 0.5)
                    backward++;
                isAbove = mean > 0.5;
            }
        }

        return new SlowPassages(forward, backward, Math.Min(chain.Population(below), chain.Population(above)));
    }
}
