using System.Runtime.CompilerServices;

namespace EmmaPS;

/// <summary>The time that a trajectory spends on one side of a process before it reaches the other.</summary>
/// <param name="Length">In frames.</param>
/// <param name="HasEnded">False if the trajectory ends first.</param>
internal readonly record struct SideStay(bool IsPositive, int Length, bool HasEnded)
{
    /// <summary>
    /// Follows the progress along each trajectory, averaged over a window. A stay ends when the trajectory reaches the
    /// outer quarter of the other side, so that neither a flicker between states nor a return from the barrier counts.
    /// </summary>
    /// <param name="trajectories">The model's position of each frame that it has.</param>
    /// <param name="window">In frames.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static List<SideStay> Along(int[][] trajectories, ProcessSides sides, int window, RunContext run)
    {
        double[] progress = sides.Progress;
        List<SideStay> stays = [];
        foreach (int[] states in trajectories)
        {
            run.ThrowIfCancelled();
            double sum = 0;
            bool? wasPositive = null;
            int start = 0;
            for (int t = 0; t < states.Length; t++)
            {
                sum += progress[states[t]];
                if (t >= window)
                    sum -= progress[states[t - window]];
                double mean = sum / window;
                bool isBetween = mean is > ProcessSides.CoreWidth and < 1 - ProcessSides.CoreWidth;
                bool isPositive = mean > 0.5;
                if (t < window - 1 || isBetween || isPositive == wasPositive)
                    continue;
                if (wasPositive is { } side)
                    stays.Add(new SideStay(side, t - start, HasEnded: true));
                wasPositive = isPositive;
                start = t;
            }

            if (wasPositive is { } last)
                stays.Add(new SideStay(last, states.Length - start, HasEnded: false));
        }

        return stays;
    }
}
