namespace EmmaPS;

/// <summary>How states are lumped into metastable sets.</summary>
public enum PccaMethod
{
    /// <summary>PCCA+: memberships from the simplex that the slow eigenvectors span.</summary>
    Robust,

    /// <summary>The original PCCA: each slow eigenvector cuts one set where it changes sign.</summary>
    Sign,
}

/// <summary>
/// Perron cluster analysis by the signs of the eigenvectors (Schütte et al. 1999), as in Bohrer's section III C.
/// </summary>
internal static class SignStructure
{
    /// <summary>
    /// Eigenvectors have unit variance, so this is rounding. A state on a node goes with the negative side.
    /// </summary>
    private const double Zero = 1e-10;

    /// <param name="setCount">By default, that with the widest gap in the spectrum.</param>
    public static MetastableSets Lump(MarkovModel model, int? setCount, RunContext run)
    {
        var (spectrum, count) = Pcca.SlowProcesses(model, setCount, run);
        var crisp = new int[model.StateCount];
        for (int k = 1; k < count; k++)
        {
            // A complex pair stands for two real vectors.
            bool isSecondOfPair = spectrum.Values[k].Imaginary < 0;
            double[] vector = [.. spectrum.Right[k].Select(value => isSecondOfPair ? value.Imaginary : value.Real)];
            var sets = Enumerable.Range(0, crisp.Length).GroupBy(state => crisp[state]);
            var cuts = sets.Select(set => Cut(model.Chain, vector, [.. set]));
            var (positive, variance) = cuts.MaxBy(cut => Math.Round(cut.Variance, 10));
            if (variance == 0)
            {
                throw EmmaException.Input(
                    "NoSignChange",
                    $"Eigenvector {k + 1} changes sign in none of the {k} sets found so far, "
                        + $"so it gives no further one. Ask for {k} sets, or use -Method Robust."
                );
            }

            run.Note(
                $"Eigenvector {k + 1} cuts off {Phrase.Count(positive.Length, "state")}, "
                    + $"which accounts for {Phrase.Percent(variance)} of its variance."
            );
            foreach (int state in positive)
                crisp[state] = k;
        }

        return new MetastableSets(
            model,
            DenseMatrix.Create(crisp.Length, count, (state, set) => crisp[state] == set ? 1 : 0),
            crisp,
            LumpingMethod.SignPcca
        );
    }

    /// <summary>
    /// The positive side of a set, and the variance of the vector between the two sides. That is small where the vector
    /// only hovers around zero, so noise in its signs does not decide which set is cut.
    /// </summary>
    private static (int[] Positive, double Variance) Cut(MarkovChain chain, double[] vector, int[] states)
    {
        int[] positive = [.. states.Where(state => vector[state] > Zero)];
        int[] negative = [.. states.Except(positive)];
        if (positive.Length == 0 || negative.Length == 0)
            return (positive, 0);
        double step = chain.Average(vector, positive) - chain.Average(vector, negative);
        return (positive, step * step / (1 / chain.Population(positive) + 1 / chain.Population(negative)));
    }
}
