using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace EmmaPS;

internal static class TopologySubset
{
    /// <summary>
    /// The topology of some atoms, given in ascending order. Atoms, residues and chains are counted from 0 again;
    /// residue numbers and chain labels stay.
    /// </summary>
    public static Topology Of(Topology topology, int[] indices)
    {
        if (indices.Length == topology.AtomCount)
            return topology;
        var atoms = new Atom[indices.Length];
        var newIndex = new Dictionary<int, int>(indices.Length);
        int residue = -1;
        int chain = -1;
        Atom? previous = null;
        foreach (var (position, index) in indices.Index())
        {
            var atom = topology.Atoms[index];
            if (atom.ResidueIndex != previous?.ResidueIndex)
                residue++;
            if (atom.ChainIndex != previous?.ChainIndex)
                chain++;
            atoms[position] = atom with { Index = position, ResidueIndex = residue, ChainIndex = chain };
            newIndex[index] = position;
            previous = atom;
        }

        float[]? positions = topology.Positions is { } all ? Positions(all, indices) : null;
        var bonds = topology
            .Bonds.Where(bond => newIndex.ContainsKey(bond.First) && newIndex.ContainsKey(bond.Second))
            .Select(bond => (newIndex[bond.First], newIndex[bond.Second]));
        var full = topology.Origin?.Full ?? topology;
        int[] fileIndices = [.. indices.Select(index => topology.FileIndices?[index] ?? index)];
        return new Topology(topology.Path, atoms, positions, topology.Box, [.. bonds]) { Origin = (full, fileIndices) };
    }

    /// <summary>x, y, z of some atoms of a frame.</summary>
    public static float[] Positions(ReadOnlySpan<float> frame, int[] indices)
    {
        var positions = new float[3 * indices.Length];
        CopyPositions(frame, indices, positions);
        return positions;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void CopyPositions(ReadOnlySpan<float> frame, int[] indices, Span<float> positions)
    {
        var from = MemoryMarshal.Cast<float, Vector3>(frame);
        var to = MemoryMarshal.Cast<float, Vector3>(positions);
        for (int i = 0; i < indices.Length; i++)
            to[i] = from[indices[i]];
    }
}
