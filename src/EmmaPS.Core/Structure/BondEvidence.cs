using System.Numerics;

namespace EmmaPS;

/// <summary>What a topology's listed bonds and its structure say about bonds between residues.</summary>
internal sealed class BondEvidence
{
    /// <summary>In nm. Bonds between heavy atoms of two residues are shorter, and other contacts longer.</summary>
    public const float LongestBond = 0.2f;

    private readonly Topology topology;
    private readonly MinimumImage image;

    /// <summary>In both orders.</summary>
    private readonly HashSet<(int, int)> listed = [];

    public BondEvidence(Topology topology)
    {
        this.topology = topology;
        image = MinimumImage.Of(topology.Box);
        foreach (var (first, second) in topology.Bonds)
        {
            if (topology.Atoms[first].ResidueIndex == topology.Atoms[second].ResidueIndex)
                continue;
            listed.Add((first, second));
            listed.Add((second, first));
        }
    }

    public bool HasStructure => topology.Positions is not null;

    /// <summary>With neither bonds nor a structure, only names and numbers can tell.</summary>
    public bool IsSilent => !HasStructure && topology.Bonds.Length == 0;

    /// <summary>Whether the file lists the bond, or the structure has the atoms within this many nm.</summary>
    public bool Joins(Atom? first, Atom? second, float longest = LongestBond)
    {
        if (first is null || second is null)
            return false;
        if (listed.Contains((first.Index, second.Index)))
            return true;
        return HasStructure && Distance(first.Index, second.Index) < longest;
    }

    /// <summary>In the structure, by the nearest image.</summary>
    private float Distance(int first, int second) => image.Shortest(PositionOf(first) - PositionOf(second)).Length();

    private Vector3 PositionOf(int atom) => new(topology.Positions.AsSpan(3 * atom));
}
