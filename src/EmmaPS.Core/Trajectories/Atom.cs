namespace EmmaPS;

/// <summary>One atom of a topology.</summary>
/// <param name="Index">Position in the topology, from 0; 'index' in a selection.</param>
/// <param name="Element">Symbol such as C or Ca; empty if it is not known.</param>
/// <param name="ResidueNumber">As written in the file; 'resSeq' in a selection.</param>
/// <param name="ResidueIndex">Position of the residue in the topology, from 0; 'resid' in a selection.</param>
/// <param name="Chain">The chain's label in the file; may be empty.</param>
/// <param name="ChainIndex">Position of the chain in the topology, from 0; 'chainid' in a selection.</param>
public sealed record Atom(
    int Index,
    string Name,
    string Element,
    string ResidueName,
    int ResidueNumber,
    int ResidueIndex,
    string Chain,
    int ChainIndex
)
{
    /// <summary>The letter after the residue number, as in 163A; mostly empty.</summary>
    public string InsertionCode { get; init; } = "";

    /// <summary>The segment in a PDB or PSF file; 'segid' in a selection. It may be empty.</summary>
    public string Segment { get; init; } = "";

    /// <summary>In u: as the file gives it, or else that of the element. It is 0 if neither is known.</summary>
    public double Mass => FileMass ?? Elements.MassOf(Element);

    internal double? FileMass { get; init; }

    /// <summary>Such as GLY163A.</summary>
    internal string ResidueLabel => $"{ResidueName}{ResidueNumber}{InsertionCode}";

    public override string ToString() => $"{ResidueLabel}-{Name}";

    /// <summary>Whether all parts of <see cref="ToString"/> are the same.</summary>
    internal bool HasLabelOf(Atom other) =>
        Name == other.Name
        && ResidueName == other.ResidueName
        && ResidueNumber == other.ResidueNumber
        && InsertionCode == other.InsertionCode;
}
