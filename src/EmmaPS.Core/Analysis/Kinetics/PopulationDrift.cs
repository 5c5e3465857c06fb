namespace EmmaPS;

/// <summary>
/// How the populations of sets change with the lag. In long runs they do not. In short runs that start out of
/// equilibrium, too short a lag pulls them towards the share of the frames.
/// </summary>
internal sealed class PopulationDrift(TimescalePlateau plateau, MetastableSets sets, Passages[] passages)
{
    /// <summary>The largest remaining bias at a lag among the sets that are well sampled, in standard errors.</summary>
    public double Bias(int lag)
    {
        double BiasOf(int set)
        {
            double error = passages[set].OddsError;
            double here = LogOdds(PopulationAt(set, lag));
            double awayFromFrames = Math.Sign(here - LogOdds(sets.FrameShares![set]));
            double Change(int other) => awayFromFrames * (LogOdds(PopulationAt(set, other)) - here);
            return plateau.Extrapolate(lag, Change, error) / error;
        }

        return Enumerable.Range(0, sets.SetCount).Where(set => passages[set].AreEnough).Select(BiasOf).Append(0).Max();
    }

    /// <summary>Finite even for a set that drops out of the connected states, or is all that is left of them.</summary>
    public static double LogOdds(double share) => Math.Log((share + 1e-12) / (1 - share + 1e-12));

    private double PopulationAt(int set, int lag)
    {
        var model = plateau.Scan.At(lag)!;
        var positions = sets.Model.Index.LabelsAt(sets.Positions[set]).Select(model.Index.PositionOf);
        return model.Chain.Population([.. positions.Where(position => position >= 0)]);
    }
}
