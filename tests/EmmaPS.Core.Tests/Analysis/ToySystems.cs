using System.Numerics;

namespace EmmaPS.Tests;

/// <summary>Small molecules whose slow process is known, because it is drawn from a two-state chain.</summary>
internal static class ToySystems
{
    /// <summary>In nm.</summary>
    private const float Noise = 0.005f;

    /// <summary>0 or 1 for each frame. The timescale is about 1 / (2 × the chance of a switch).</summary>
    public static int[] Switching(Random random, int frames, double chance)
    {
        var states = new int[frames];
        states[0] = random.Next(2);
        for (int t = 1; t < frames; t++)
            states[t] = random.NextDouble() < chance ? 1 - states[t - 1] : states[t - 1];
        return states;
    }

    public static IEnumerable<string> Peptide(string chain, int length) =>
        Enumerable.Range(1, length).Select(number => $"{chain} GLY {number} N CA C");

    /// <summary>A helix of backbone atoms 0.14 nm apart, which rises 0.05 nm per atom.</summary>
    public static Vector3 Helix(int atom) =>
        new(0.05f * atom, 0.2f * MathF.Cos(0.65f * atom), 0.2f * MathF.Sin(0.65f * atom));

    /// <summary>
    /// Frames with a little white noise, each turned at random and wrapped into the box if there is one.
    /// </summary>
    /// <param name="shape">The positions of all atoms in a frame.</param>
    public static Trajectory Run(
        Topology topology,
        int frames,
        Func<int, Vector3[]> shape,
        Random random,
        float edge = 0
    )
    {
        Vector3 Wrap(Vector3 point) => edge == 0 ? point : point - edge * Vector3.Round(point / edge);
        float[] Frame(int t)
        {
            var turn = Quaternion.Normalize(new Quaternion(random.NextPoint(1), random.NextSingle()));
            return Molecule.Flat(
                shape(t).Select(point => Wrap(Vector3.Transform(point + random.NextPoint(Noise), turn)))
            );
        }

        var box = edge == 0 ? default : PeriodicBox.FromLengthsAndAngles(edge, edge, edge, 90, 90, 90);
        return Molecule.Frames(topology, box, [.. Enumerable.Range(0, frames).Select(Frame)]);
    }

    public static Vector3[] Positions(Topology topology) => Molecule.Points(topology.Positions!);

    /// <summary>The last atoms are moved together, as a ligand or a chain.</summary>
    public static Vector3[] Moved(Vector3[] points, int first, Vector3 shift) =>
        [.. points.Select((point, atom) => atom < first ? point : point + shift)];

    /// <summary>The atoms after a bond are turned about it, which changes one torsion.</summary>
    public static Vector3[] Twisted(Vector3[] points, int bond, int end, float angle)
    {
        var turn = Quaternion.CreateFromAxisAngle(Vector3.Normalize(points[bond + 1] - points[bond]), angle);
        Vector3 Turn(Vector3 point) => points[bond] + Vector3.Transform(point - points[bond], turn);
        return [.. points.Select((point, atom) => atom > bond && atom < end ? Turn(point) : point)];
    }

    /// <summary>The share of the frames whose set is their true state, whichever way the two are numbered.</summary>
    public static double Agreement(MarkovAnalysis analysis, params int[][] truth)
    {
        var sets = analysis.MetastableSets!.DiscreteTrajectories.SelectMany(trajectory => trajectory.Labels);
        double same = sets.Zip(truth.SelectMany(states => states)).Average(pair => pair.First == pair.Second ? 1 : 0);
        return Math.Max(same, 1 - same);
    }
}
