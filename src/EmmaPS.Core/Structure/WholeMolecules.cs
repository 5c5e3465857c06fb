using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace EmmaPS;

/// <summary>
/// Undoes the wrapping of atoms into a periodic box. Each atom goes to the image nearest an earlier, neighbouring atom
/// of its molecule, and the molecules are then gathered. A frame's result does not depend on other frames.
/// </summary>
internal sealed class WholeMolecules
{
    /// <summary>
    /// In nm. The search for a neighbour ends at a bonded atom, or at a near one once it has looked
    /// <see cref="LookBack"/> atoms back.
    /// </summary>
    private const float Bonded = 0.2f,
        Near = 0.45f;

    private const int LookBack = 32;

    private readonly (int Atom, int Neighbour)[] links;
    private readonly MoleculeGathering gathering;

    /// <param name="structure">
    /// Positions that show which atoms are neighbours, read with <paramref name="structureImage"/>.
    /// </param>
    private WholeMolecules(
        Topology topology,
        ResidueChain chain,
        float[]? structure,
        MinimumImage structureImage,
        int[]? wanted
    )
    {
        var wantedMolecules = wanted?.Select(chain.MoleculeOf).ToHashSet();
        Range[] molecules =
        [
            .. Enumerable
                .Range(0, topology.AtomCount)
                .GroupBy(chain.MoleculeOf)
                .Where(atoms => wantedMolecules?.Contains(atoms.Key) ?? true)
                .Select(atoms => atoms.First()..(atoms.Last() + 1)),
        ];
        var bondedEarlier = (structure is null ? topology.Bonds : []).ToLookup(
            bond => Math.Max(bond.First, bond.Second),
            bond => Math.Min(bond.First, bond.Second)
        );
        int NeighbourOf(int atom, int first) =>
            structure is null
                ? bondedEarlier[atom].Where(other => other >= first).DefaultIfEmpty(atom - 1).Max()
                : EarlierNeighbour(structure, structureImage, first, atom);
        links =
        [
            .. molecules.SelectMany(molecule =>
                Enumerable
                    .Range(molecule.Start.Value + 1, molecule.End.Value - molecule.Start.Value - 1)
                    .Select(atom => (atom, NeighbourOf(atom, molecule.Start.Value)))
            ),
        ];
        gathering = new MoleculeGathering(topology, molecules);
    }

    /// <summary>
    /// For frames of a topology, with boxes like <paramref name="frameImage"/>. Only molecules with a
    /// <paramref name="wanted"/> atom are moved.
    /// </summary>
    public static WholeMolecules For(Topology topology, MinimumImage frameImage, int[]? wanted, RunContext run)
    {
        float[]? structure = Structure(topology, frameImage);
        var whole = new WholeMolecules(
            topology,
            new ResidueChain(topology, frameImage),
            structure,
            MinimumImage.None,
            wanted
        );
        if (structure is null || whole.links.Length == 0)
            return whole;
        float Length((int Atom, int Neighbour) link) =>
            Vector3.Distance(new(structure.AsSpan(3 * link.Atom)), new(structure.AsSpan(3 * link.Neighbour)));
        var longest = whole.links.MaxBy(Length);
        if (Length(longest) > 0.8 * frameImage.SafeRadius)
        {
            run.Warn(
                $"{topology.Atoms[longest.Atom]} is {Length(longest):0.0#} nm from the nearest earlier atom "
                    + $"of its molecule, and half the box is {frameImage.SafeRadius:0.0#} nm, "
                    + "so the molecule may not be made whole. Import more of its atoms, such as every CA."
            );
        }

        return whole;
    }

    /// <summary>The topology's own structure, made whole; null if it has none.</summary>
    public static float[]? Structure(Topology topology, MinimumImage frameImage)
    {
        if (topology.Origin is var (full, indices))
            return Structure(full, frameImage) is { } all ? TopologySubset.Positions(all, indices) : null;
        var image = topology.Box.IsPeriodic ? MinimumImage.Of(topology.Box) : frameImage;
        if (topology.Positions is null || !image.IsPeriodic)
            return topology.Positions;
        float[] structure = [.. topology.Positions];
        var whole = new WholeMolecules(topology, new ResidueChain(topology, image), structure, image, null);
        whole.Join(structure, image);

        // A box unlike the simulation's is a crystal's cell, whose contacts must not rearrange a complex.
        // Without a simulation's box to compare, only a split molecule shows that the structure was wrapped.
        bool isWrapped = frameImage.IsPeriodic
            ? Math.Abs(image.Volume / frameImage.Volume - 1) < 0.25
            : !structure.AsSpan().SequenceEqual(topology.Positions);
        if (isWrapped)
            whole.gathering.Apply(structure, image);
        return structure;
    }

    /// <summary>Moves atoms by lattice vectors, in place.</summary>
    public void Apply(Span<float> frame, MinimumImage image)
    {
        if (!image.IsPeriodic)
            return;
        Join(frame, image);
        gathering.Apply(frame, image);
    }

    private static int EarlierNeighbour(ReadOnlySpan<float> structure, MinimumImage image, int first, int atom)
    {
        var positions = MemoryMarshal.Cast<float, Vector3>(structure);
        var (nearest, least) = (atom - 1, float.PositiveInfinity);
        for (int other = atom - 1; other >= first && least > (atom - other > LookBack ? Near : Bonded); other--)
        {
            float distance = image.Shortest(positions[atom] - positions[other]).Length();
            if (distance < least)
                (nearest, least) = (other, distance);
        }

        return nearest;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Join(Span<float> frame, MinimumImage image)
    {
        var positions = MemoryMarshal.Cast<float, Vector3>(frame);
        foreach (var (atom, neighbour) in links)
        {
            var excess = image.Excess(positions[atom] - positions[neighbour]);
            if (excess != Vector3.Zero)
                positions[atom] -= excess;
        }
    }
}
