namespace EmmaPS;

/// <summary>Recognizes a restrained angle among columns that do not say what they are.</summary>
internal static class UmbrellaPeriods
{
    /// <summary>In kT. No frame of a window climbs so high.</summary>
    private const double OutOfReach = 20;

    /// <summary>
    /// A full turn, in degrees or radians, if some frames lie about that far from the centre of their window and none
    /// lies halfway, as it would if it had been pulled there. Otherwise 0.
    /// </summary>
    public static double Find(IReadOnlyList<ThermodynamicEnsemble> windows, int axis)
    {
        double[] turns = [360, Math.Tau];
        return Array.Find(turns, turn => WrapsBy(turn, windows, axis));
    }

    private static bool WrapsBy(double turn, IReadOnlyList<ThermodynamicEnsemble> windows, int axis)
    {
        const double Halfway = 0.4;
        bool wraps = false;
        foreach (var window in windows)
        {
            var bias = (UmbrellaBias)window.Bias;
            double halfwayEnergy = bias.ForceConstant[axis] * Math.Pow(Halfway * turn, 2) / (2 * bias.KT);
            if (halfwayEnergy < OutOfReach)
                continue;
            foreach (var (run, frames) in window.Stretches)
            {
                for (int i = 0; i < frames.Count; i++)
                {
                    double turnsAway = Math.Abs(run.Data.Values[frames[i], axis] - bias.Center[axis]) / turn;
                    if (turnsAway > Halfway && Math.Abs(turnsAway - 1) > Halfway)
                        return false;
                    wraps |= turnsAway > Halfway;
                }
            }
        }

        return wraps;
    }
}
