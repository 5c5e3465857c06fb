namespace EmmaPS;

/// <summary>Finds the torsions of proteins by atom names, in the order of the residues.</summary>
internal sealed class ProteinTorsions(Topology topology, ResidueChain chain, AtomLabels labels)
{
    /// <summary>The atom that ends chi1 to chi5. CHARMM and GROMOS call isoleucine's CD1 CD.</summary>
    private static readonly string[][] SidechainPath =
    [
        ["CG", "CG1", "SG", "OG", "OG1", "SEG"],
        ["CD", "CD1", "OD1", "ND1", "SD", "SE"],
        ["NE", "CE", "OE1"],
        ["CZ", "NZ"],
        ["NH1"],
    ];

    /// <summary>No torsion follows these: they end a branch or lie in a ring.</summary>
    private static readonly string[] PathEnds = ["SG", "OG", "OG1", "SEG", "CD1", "OD1", "ND1", "OE1", "NZ"];

    private readonly Atom[][] residues = ResidueChain.Residues(topology);

    /// <summary>phi and psi of every residue that has the bonded neighbour for them.</summary>
    public NamedAngle[] Backbone(RunContext run)
    {
        List<NamedAngle> torsions = [];
        List<string> breaks = [];
        var molecules = residues.ToLookup(residue => chain.MoleculeOf(residue[0].Index));
        foreach (var (index, residue) in residues.Index())
        {
            // CHARMM keeps caps within the residue: CY and NT in a patch, CLP, NL, CRP and NR in its alanine dipeptide.
            if (
                Find(residue, "N", "NL") is not { } n
                || Find(residue, "CA") is not { } ca
                || Find(residue, "C", "CRP") is not { } c
            )
            {
                continue;
            }

            var molecule = molecules[chain.MoleculeOf(ca)];
            Atom[]? before = residues.ElementAtOrDefault(index - 1),
                after = residues.ElementAtOrDefault(index + 1);
            int? previous = Find(residue, "CY", "CLP")
                ?? Partner("C", carbon => chain.IsPeptideBond(carbon, n), before, molecule.Last());
            int? next = Find(residue, "NT", "NR")
                ?? Partner("N", nitrogen => chain.IsPeptideBond(c, nitrogen), after, molecule.First());
            if (previous is { } first)
                torsions.Add(new NamedAngle($"phi {labels.OfResidue(ca)}", [first, n, ca, c]));
            if (next is { } last)
                torsions.Add(new NamedAngle($"psi {labels.OfResidue(ca)}", [n, ca, c, last]));
            else if (
                after is not null
                && after[0].ChainIndex == residue[0].ChainIndex
                && after[0].IsProtein()
                && Find(after, "N") is not null
            )
            {
                breaks.Add($"{labels.OfResidue(ca)} and {labels.OfResidue(after[0].Index)}");
            }
        }

        if (breaks.Count > 0)
        {
            run.Warn(
                $"No peptide bond joins {Phrase.List(breaks, 4)} in '{topology}', "
                    + $"so no torsion spans {(breaks.Count == 1 ? "this break" : "these breaks")}."
            );
        }

        return Required(
            torsions,
            "backbone",
            "the atoms N, CA and C of a residue, and the C or N of a bonded neighbour"
        );
    }

    /// <param name="wanted">Which of chi1 to chi5; null for all.</param>
    public NamedAngle[] Sidechain(int[]? wanted)
    {
        List<NamedAngle> torsions = [];
        foreach (var residue in residues)
        {
            if (
                Find(residue, "N") is not { } n
                || Find(residue, "CA") is not { } ca
                || Find(residue, "CB") is not { } cb
            )
            {
                continue;
            }

            List<int> path = [n, ca, cb];
            for (int chi = 1; chi <= SidechainPath.Length && Find(residue, SidechainPath[chi - 1]) is { } next; chi++)
            {
                path.Add(next);
                if (wanted?.Contains(chi) ?? true)
                    torsions.Add(new NamedAngle($"chi{chi} {labels.OfResidue(ca)}", [.. path[^4..]]));
                if (PathEnds.Contains(topology.Atoms[next].Name))
                    break;
            }
        }

        return Required(
            torsions,
            "side-chain",
            "the atoms N, CA and CB of a residue and those beyond, which glycine and alanine lack"
        );
    }

    /// <summary>The atom with the first of these names that the residue has.</summary>
    private static int? Find(Atom[] residue, params string[] names) =>
        names
            .Select(name => Array.Find(residue, atom => atom.Name == name)?.Index)
            .FirstOrDefault(index => index is not null);

    private static int? Partner(string name, Predicate<int> isBonded, params Atom[]?[] candidates) =>
        candidates
            .OfType<Atom[]>()
            .Select(residue => Find(residue, name))
            .FirstOrDefault(atom => atom is { } index && isBonded(index));

    private NamedAngle[] Required(List<NamedAngle> torsions, string kind, string needs) =>
        torsions.Count > 0
            ? [.. torsions]
            : throw EmmaException.Argument(
                "NoTorsions",
                $"'{topology}' has no such {kind} torsions. "
                    + $"They need {needs}.{(topology.Origin is null ? "" : " Check that -Select keeps them.")} "
                    + "-Dihedral takes any four atoms."
            );
}
