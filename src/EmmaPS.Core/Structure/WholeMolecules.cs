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
    /// <summary>In nm. The search for a neighbour ends at an atom this close, which is bonded.</summary>
    private const float Bonded = 0.2f;

    /// <summary>
    /// In nm. After <see cref="LookBack"/> atoms it settles for one this close, such as the CA before.
    /// </summary>
    private const float Near = 0.45f;

    /// <summary>More atoms than an amino acid has, so a bonded one is found first if there is one.</summary>
    private const int LookBack = 32;

    /// <summary>A link beyond this share of half the box may pass half the box as the molecule moves.</summary>
    private const double LongestSafeLink = 0.8;

    /// <summary>
    /// A box whose volume is within this share of the simulation's is taken for a box of that simulation.
    /// </summary>
    private const double VolumeTolerance = 0.25;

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
        List<Range> molecules = [];
        int start = 0;
        for (int end = 1; end <= topology.AtomCount; end++)
        {
            if (end < topology.AtomCount && chain.MoleculeOf(end) == chain.MoleculeOf(start))
                continue;
            if (wantedMolecules?.Contains(chain.MoleculeOf(start)) ?? true)
                molecules.Add(start..end);
            start = end;
        }

        // The listed bonds are needed only where there is no structure.
        var bonds = structure is null ? topology.Bonds : [];
        var bondedEarlier = bonds.ToLookup(
            bond => Math.Max(bond.First, bond.Second),
            bond => Math.Min(bond.First, bond.Second)
        );
        int NeighbourOf(int atom, int first) =>
            structure is null
                ? bondedEarlier[atom].Where(other => other >= first).DefaultIfEmpty(atom - 1).Max()
                : EarlierNeighbour(structure, structureImage, first, atom);
        List<(int Atom, int Neighbour)> found = [];
        foreach (var molecule in molecules)
        {
            int first = molecule.Start.Value;
            for (int atom = first + 1; atom < molecule.End.Value; atom++)
                found.Add((atom, NeighbourOf(atom, first)));
        }

        links = [.. found];
        gathering = new MoleculeGathering(topology, [.. molecules]);
    }

    /// <summary>
    /// For frames of a topology, with boxes like <paramref name="frameImage"/>. Only molecules with a
    /// <paramref name="wanted"/> atom are moved.
    /// </summary>
    public static WholeMolecules For(Topology topology, MinimumImage frameImage, int[]? wanted, RunContext run)
    {
        float[]? structure = Structure(topology, frameImage);
        var chain = new ResidueChain(topology, frameImage);
        var whole = new WholeMolecules(topology, chain, structure, MinimumImage.None, wanted);
        if (structure is null || whole.links.Length == 0)
            return whole;
        float Length((int Atom, int Neighbour) link) =>
            Vector3.Distance(new(structure.AsSpan(3 * link.Atom)), new(structure.AsSpan(3 * link.Neighbour)));
        var longest = whole.links.MaxBy(Length);
        if (Length(longest) > LongestSafeLink * frameImage.SafeRadius)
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
            ? Math.Abs(image.Volume / frameImage.Volume - 1) < VolumeTolerance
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

    /// <summary>The nearest atom from <paramref name="first"/> on that stands before this one.</summary>
    public static int EarlierNeighbour(ReadOnlySpan<float> structure, MinimumImage image, int first, int atom)
    {
        var positions = MemoryMarshal.Cast<float, Vector3>(structure);
        int nearest = atom - 1;
        float least = float.PositiveInfinity;
        for (int other = atom - 1; other >= first; other--)
        {
            float closeEnough = atom - other > LookBack ? Near : Bonded;
            if (least <= closeEnough)
                break;
            float distance = image.Shortest(positions[atom] - positions[other]).Length();
            if (distance < least)
            {
                nearest = other;
                least = distance;
            }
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
