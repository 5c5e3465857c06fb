namespace EmmaPS;

internal sealed partial record FeatureRequest
{
    public bool SidechainTorsion { get; init; }

    /// <summary>Which of chi1 to chi5; null for all.</summary>
    public int[]? Chi { get; init; }
}

/// <summary>The torsions along each side chain, found by atom names, in the order of the residues.</summary>
internal sealed class SidechainTorsionKind()
    : AngleKind(nameof(FeatureRequest.SidechainTorsion), nameof(FeatureRequest.Chi))
{
    /// <summary>The atom that ends chi1 to chi5. CHARMM and GROMOS call isoleucine's CD1 CD.</summary>
    private static readonly string[][] LastAtoms =
    [
        ["CG", "CG1", "SG", "OG", "OG1", "SEG"],
        ["CD", "CD1", "OD1", "ND1", "SD", "SE"],
        ["NE", "CE", "OE1"],
        ["CZ", "NZ"],
        ["NH1"],
    ];

    /// <summary>No torsion follows these: they end a branch or lie in a ring.</summary>
    private static readonly string[] PathEnds = ["SG", "OG", "OG1", "SEG", "CD1", "OD1", "ND1", "OE1", "NZ"];

    public override void Validate(FeatureRequest request)
    {
        foreach (int chi in request.Chi ?? [])
        {
            if (chi < 1 || chi > LastAtoms.Length)
                throw EmmaException.Argument("InvalidNumber", $"-Chi is 1 to {LastAtoms.Length}, not {chi}.");
        }
    }

    protected override NamedAngle[] Resolve(FeatureScope scope)
    {
        NamedAngle[] torsions = [.. ResidueChain.Residues(scope.Topology).SelectMany(residue => Of(residue, scope))];
        if (torsions.Length == 0)
        {
            const string Needs = "the atoms N, CA and CB of a residue and those beyond, which glycine and alanine lack";
            throw NoTorsions(scope.Topology, "side-chain", Needs);
        }

        return torsions;
    }

    private static IEnumerable<NamedAngle> Of(Atom[] residue, FeatureScope scope)
    {
        if (Find(residue, "N") is not { } n || Find(residue, "CA") is not { } ca || Find(residue, "CB") is not { } cb)
            yield break;
        List<int> path = [n, ca, cb];
        for (int chi = 1; chi <= LastAtoms.Length; chi++)
        {
            if (Find(residue, LastAtoms[chi - 1]) is not { } last)
                yield break;
            path.Add(last);
            if (scope.Request.Chi?.Contains(chi) ?? true)
                yield return new NamedAngle($"chi{chi} {scope.Labels.OfResidue(ca)}", [.. path[^4..]]);
            if (PathEnds.Contains(scope.Topology.Atoms[last].Name))
                yield break;
        }
    }
}
