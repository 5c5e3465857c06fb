using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace EmmaPS;

/// <summary>
/// Brings whole molecules together. The largest stays. Other chains and ligands join in order of their closest
/// contact, which holds for long or many-chained complexes where centroids mislead; solvent goes round their centre.
/// </summary>
internal sealed class MoleculeGathering
{
    /// <summary>Contacts are sought between all pairs of solutes in every frame, so their number is bounded.</summary>
    private const int MostChains = 64;

    /// <summary>
    /// Bounds the ligands likewise. A molecule with more copies than this is solvent, a lipid or salt.
    /// </summary>
    private const int MostLigands = 8;

    /// <summary>About this many atoms of a molecule are enough to tell which image of it touches another.</summary>
    private const int SampledAtoms = 48;

    private readonly Range[] solutes;
    private readonly Range[] solvent;

    /// <param name="molecules">The atoms of each molecule.</param>
    public MoleculeGathering(Topology topology, Range[] molecules)
    {
        ResidueKind KindOf(Range molecule) => topology.KindOf(molecule.Start.Value);
        Range[] bySize = [.. molecules.OrderByDescending(Size)];
        var chains = bySize.Where(molecule => KindOf(molecule).IsPolymer()).Take(MostChains);
        var ligands = bySize
            .GroupBy(molecule => topology.Atoms[molecule.Start].ResidueName)
            .Where(copies => copies.Count() <= MostLigands)
            .SelectMany(copies => copies)
            .Where(molecule => !KindOf(molecule).IsPolymer() && KindOf(molecule) != ResidueKind.Water)
            .Take(MostLigands);
        solutes = [.. chains.Concat(ligands).DefaultIfEmpty(bySize[0]).OrderByDescending(Size)];
        solvent = [.. molecules.Except(solutes)];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Apply(Span<float> frame, MinimumImage image)
    {
        var positions = MemoryMarshal.Cast<float, Vector3>(frame);
        GatherSolutes(positions, image);
        if (solvent.Length == 0)
            return;
        Double3 sum = default;
        int count = 0;
        foreach (var solute in solutes)
        {
            sum += Sum(positions[solute]);
            count += Size(solute);
        }

        var soluteCentre = sum / count;
        foreach (var molecule in solvent)
        {
            var centre = Sum(positions[molecule]) / Size(molecule);
            Move(positions[molecule], image.Excess((centre - soluteCentre).ToVector3()));
        }
    }

    private static int Size(Range molecule) => molecule.End.Value - molecule.Start.Value;

    private static Double3 Sum(ReadOnlySpan<Vector3> atoms)
    {
        Double3 sum = default;
        foreach (var atom in atoms)
            sum += Double3.From(atom);
        return sum;
    }

    private static void Move(Span<Vector3> atoms, Vector3 excess)
    {
        if (excess == Vector3.Zero)
            return;
        foreach (ref var atom in atoms)
            atom -= excess;
    }

    /// <summary>
    /// Lowers <paramref name="closest"/> to the closest contact between evenly spaced samples of two molecules.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void FindContact(
        ReadOnlySpan<Vector3> placed,
        ReadOnlySpan<Vector3> loose,
        MinimumImage image,
        ref (float Squared, Vector3 Excess) closest
    )
    {
        int placedStep = 1 + placed.Length / SampledAtoms;
        int looseStep = 1 + loose.Length / SampledAtoms;
        for (int i = 0; i < placed.Length; i += placedStep)
        {
            for (int j = 0; j < loose.Length; j += looseStep)
            {
                Vector3 displacement = loose[j] - placed[i];
                Vector3 excess = image.Excess(displacement);
                float squared = Vector3.DistanceSquared(displacement, excess);
                if (squared < closest.Squared)
                    closest = (squared, excess);
            }
        }
    }

    /// <summary>Prim's algorithm over the molecules.</summary>
    private void GatherSolutes(Span<Vector3> positions, MinimumImage image)
    {
        Span<(float Squared, Vector3 Excess)> contacts = stackalloc (float, Vector3)[solutes.Length];
        Span<bool> isPlaced = stackalloc bool[solutes.Length];
        contacts.Fill((float.PositiveInfinity, Vector3.Zero));
        int current = 0;
        while (current >= 0)
        {
            Move(positions[solutes[current]], contacts[current].Excess);
            isPlaced[current] = true;
            int next = -1;
            for (int other = 0; other < solutes.Length; other++)
            {
                if (isPlaced[other])
                    continue;
                FindContact(positions[solutes[current]], positions[solutes[other]], image, ref contacts[other]);
                if (next < 0 || contacts[other].Squared < contacts[next].Squared)
                    next = other;
            }

            current = next;
        }
    }
}
