using MathNet.Numerics.LinearAlgebra;

namespace EmmaPS;

/// <summary>
/// Structures that stand for each set at equilibrium. Their molecules are whole, with ligands at their nearest image.
/// All sets share one orientation, in which x is the longest axis and z points to the viewer.
/// </summary>
/// <param name="Frames">Indexed [set][structure], each with x, y and z of all atoms, in nm.</param>
/// <param name="Named">For each set, the residues in its description.</param>
internal sealed record SetStructures(SoluteParts Parts, float[][][] Frames, List<NamedResidue>[] Named)
{
    /// <summary>Enough to show the spread of a set, and few enough to tell apart.</summary>
    public const int DefaultCount = 10;

    /// <summary>
    /// Where some runs have other atoms than the first, this many frames are picked for each one kept.
    /// </summary>
    private const int SparePicks = 10;

    /// <summary>Whether the states come from coordinates with a topology. Their files may still be gone.</summary>
    public static bool AreOffered(MarkovModel model)
    {
        var labels = LabelledFrames.LabelsOf(model);
        return labels.Count > 0 && labels.All(states => states.Source?.CoordinatesBehind().Topology is not null);
    }

    /// <param name="given">Stand in for the trajectories behind the states.</param>
    public static SetStructures Of(MetastableSets sets, int count, IReadOnlyList<Trajectory>? given, RunContext run)
    {
        var frames = new WeightedFrames(sets, LabelledFrames.Of(sets.Model, null, given));
        frames.RequireFramesInEverySet();
        Trajectory[] coordinates = [.. frames.Frames.RequireSources().Select(source => source.CoordinatesBehind())];
        foreach (var trajectory in coordinates)
            trajectory.RequireTopology("A drawing of structures");
        var parts = new SoluteParts(coordinates[0], run);
        var whole = AlignedFrames.Of(coordinates, fit: null, reference: null, run);
        float[][][] structures = WeightedFrames.Read(Pick(frames, coordinates, count), whole, run);

        // Picks of one frame share an array, which must be moved only once.
        structures = Array.ConvertAll(structures, set => set.Distinct().ToArray());
        var words = SetDescriptions.Of(sets, run);
        List<NamedResidue>[] named = [.. structures.Select((_, set) => parts.NamedIn(words?.Sets[set]))];
        var result = new SetStructures(parts, structures, named);
        result.Superpose();
        return result;
    }

    /// <summary>Mutants may have other atoms; only runs with those of the first are drawn.</summary>
    private static List<(int Trajectory, int Frame)>[] Pick(WeightedFrames frames, Trajectory[] coordinates, int count)
    {
        static IEnumerable<string> AtomNames(Trajectory run) => run.Topology!.Atoms.Select(atom => atom.Name);
        bool IsLikeFirst(Trajectory other) =>
            other.Topology == coordinates[0].Topology || AtomNames(other).SequenceEqual(AtomNames(coordinates[0]));
        bool[] isAlike = Array.ConvertAll(coordinates, IsLikeFirst);
        if (!isAlike.Contains(false))
            return frames.Spread(count);
        List<(int Trajectory, int Frame)> Thin(List<(int Trajectory, int Frame)> picks)
        {
            var usable = picks.FindAll(pick => isAlike[pick.Trajectory]);
            int kept = Math.Min(count, usable.Count);
            return [.. Enumerable.Range(0, kept).Select(i => usable[i * usable.Count / kept])];
        }

        return Array.ConvertAll(frames.Spread(count * SparePicks), Thin);
    }

    /// <summary>
    /// Each structure is fitted to the first of its set, and that to the first of all. A direct fit to a different fold
    /// would scatter the structures of a set more than they differ.
    /// </summary>
    private void Superpose()
    {
        float[] Fitted(float[] frame) => TopologySubset.Positions(frame, Parts.Fitted);
        float[][] all = [.. Frames.SelectMany(set => set)];
        if (all.Length == 0)
            return;
        PrincipalAxes(all[0]).Apply(all[0]);
        var overall = new Superposition(Fitted(all[0]));
        foreach (var set in Frames.Where(set => set.Length > 0))
        {
            overall.Fit(Fitted(set[0])).Apply(set[0]);
            var own = new Superposition(Fitted(set[0]));
            foreach (float[] frame in set.Skip(1))
                own.Fit(Fitted(frame)).Apply(frame);
        }

        // Half a turn about y brings the named residues to the front.
        var namedAtoms = Named.SelectMany(residues => residues).SelectMany(residue => residue.Atoms);
        if (namedAtoms.Sum(atom => Double3.At(all[0], atom).Z) >= 0)
            return;
        var halfTurn = new RigidMotion(new(-1, 0, 0), new(0, 1, 0), new(0, 0, -1), default);
        foreach (float[] frame in all)
            halfTurn.Apply(frame);
    }

    /// <summary>
    /// The motion that centres the fitted atoms and lays their axes along x, y and z, the longest first.
    /// </summary>
    private RigidMotion PrincipalAxes(float[] frame)
    {
        Double3[] points = [.. Parts.Fitted.Select(atom => Double3.At(frame, atom))];
        var centre = points.Aggregate((sum, point) => sum + point) / points.Length;
        var offsets = points.Select(point => point - centre).Select(r => new[] { r.X, r.Y, r.Z });
        var rows = Matrix<double>.Build.DenseOfRowArrays(offsets);
        var vectors = rows.TransposeThisAndMultiply(rows).Evd(Symmetricity.Symmetric).EigenVectors;

        // Eigenvalues ascend. The first atom fixes the signs, and the cross product keeps the molecule's handedness.
        Double3 Axis(int column)
        {
            var axis = new Double3(vectors[0, column], vectors[1, column], vectors[2, column]);
            return axis.Dot(points[0] - centre) <= 0 ? axis : -1 * axis;
        }

        var x = Axis(2);
        var y = Axis(1);
        var z = x.Cross(y);
        return new RigidMotion(x, y, z, -1 * new Double3(x.Dot(centre), y.Dot(centre), z.Dot(centre)));
    }
}
