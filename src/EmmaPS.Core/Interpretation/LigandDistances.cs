using System.Runtime.CompilerServices;

namespace EmmaPS;

/// <summary>
/// The distance from each residue of a receptor to the nearest image of a ligand, between their closest heavy atoms.
/// Of several copies, each frame takes the one that touches most residues.
/// </summary>
/// <param name="cutoff">In nm: up to here a residue is touched.</param>
internal sealed class LigandDistances(Trajectory coordinates, BindingPartners partners, float cutoff)
    : MappedFrames(coordinates)
{
    private readonly int[] targets = [.. partners.Residues.SelectMany(atoms => atoms)];

    public override int Dimension => partners.Residues.Length;

    public static int TouchedCount(ReadOnlySpan<float> distances, double cutoff)
    {
        int count = 0;
        foreach (float distance in distances)
            count += distance <= cutoff ? 1 : 0;
        return count;
    }

    protected override void Map(ReadOnlySpan<float> frames, ReadOnlySpan<PeriodicBox> boxes, Span<float> results)
    {
        var toAtom = new float[targets.Length];
        var toLigand = new float[targets.Length];
        var byResidue = new float[Dimension];
        var image = MinimumImage.None;
        for (int i = 0; i < frames.Length / Input.Dimension; i++)
        {
            if (!boxes.IsEmpty && (i == 0 || boxes[i] != boxes[i - 1]))
                image = MinimumImage.Of(boxes[i]);
            var frame = frames.Slice(i * Input.Dimension, Input.Dimension);
            using var kernel = new PairDistanceKernel(frame, targets, image, Simd.Widest);
            int mostTouched = -1;
            foreach (int[] ligand in partners.Ligands)
            {
                Array.Fill(toLigand, float.PositiveInfinity);
                for (int atom = 0; atom < ligand.Length; atom++)
                {
                    kernel.Compute(ligand, [new PairRun(atom, 0, targets.Length, 0)], toAtom);
                    VectorMath.Lower(toLigand, toAtom);
                }

                LeastByResidue(toLigand, byResidue);
                int touched = TouchedCount(byResidue, cutoff);
                if (touched <= mostTouched)
                    continue;
                mostTouched = touched;
                byResidue.CopyTo(results[(i * Dimension)..]);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void LeastByResidue(float[] byAtom, float[] byResidue)
    {
        int start = 0;
        for (int residue = 0; residue < byResidue.Length; residue++)
        {
            int count = partners.Residues[residue].Length;
            float least = float.PositiveInfinity;
            foreach (float distance in byAtom.AsSpan(start, count))
                least = float.MinNative(least, distance);
            byResidue[residue] = least;
            start += count;
        }
    }
}
