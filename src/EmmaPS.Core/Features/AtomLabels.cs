namespace EmmaPS;

/// <summary>
/// Names for columns, such as ALA2 and ALA2-CA. Where two would be alike, a residue takes its chain (B:ALA2), failing
/// that its resid (ALA2[57]), and an atom takes its index.
/// </summary>
internal sealed class AtomLabels
{
    private readonly Topology topology;
    private readonly Atom[][] residues;
    private readonly ILookup<string, Atom> namesakes;

    public AtomLabels(Topology topology)
    {
        this.topology = topology;
        residues = ResidueChain.Residues(topology);
        namesakes = residues.Select(atoms => atoms[0]).ToLookup(atom => atom.ResidueLabel);
    }

    /// <summary>The label of the residue that holds this atom.</summary>
    public string OfResidue(int index)
    {
        var atom = topology.Atoms[index];
        string label = atom.ResidueLabel;
        var alike = namesakes[label];
        if (alike.Count() == 1)
            return label;
        bool isAloneInChain = atom.Chain.Length > 0 && alike.Count(other => other.Chain == atom.Chain) == 1;
        return isAloneInChain ? $"{atom.Chain}:{label}" : $"{label}[{atom.ResidueIndex}]";
    }

    public string OfAtom(int index)
    {
        var atom = topology.Atoms[index];
        bool isUnique = residues[atom.ResidueIndex].Count(other => other.Name == atom.Name) == 1;
        string label = $"{OfResidue(index)}-{atom.Name}";
        return isUnique ? label : $"{label}[{index}]";
    }
}
