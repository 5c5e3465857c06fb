namespace EmmaPS;

internal sealed partial record FeatureRequest
{
    public bool BackboneTorsion { get; init; }
}

/// <summary>
/// phi and psi of every residue that has the bonded neighbour for them, in the order of the residues.
/// </summary>
internal sealed class BackboneTorsionKind() : AngleKind(nameof(FeatureRequest.BackboneTorsion))
{
    protected override NamedAngle[] Resolve(FeatureScope scope)
    {
        var chain = scope.Chain;
        var residues = ResidueChain.Residues(scope.Topology);
        var molecules = residues.ToLookup(residue => chain.MoleculeOf(residue[0].Index));
        List<NamedAngle> torsions = [];
        List<string> breaks = [];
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

            // In a cyclic peptide, the neighbour of an end is the other end.
            var molecule = molecules[chain.MoleculeOf(ca)];
            var before = residues.ElementAtOrDefault(index - 1);
            var after = residues.ElementAtOrDefault(index + 1);
            int? previousCarbon = Find(residue, "CY", "CLP")
                ?? Partner("C", carbon => chain.IsPeptideBond(carbon, n), before, molecule.Last());
            int? nextNitrogen = Find(residue, "NT", "NR")
                ?? Partner("N", nitrogen => chain.IsPeptideBond(c, nitrogen), after, molecule.First());

            string label = scope.Labels.OfResidue(ca);
            if (previousCarbon is not null)
                torsions.Add(new NamedAngle($"phi {label}", [previousCarbon.Value, n, ca, c]));
            if (nextNitrogen is not null)
                torsions.Add(new NamedAngle($"psi {label}", [n, ca, c, nextNitrogen.Value]));
            else if (after is not null && ShouldBeBonded(residue, after, scope.Topology))
                breaks.Add($"{label} and {scope.Labels.OfResidue(after[0].Index)}");
        }

        WarnOfBreaks(breaks, scope);
        if (torsions.Count == 0)
        {
            const string Needs = "the atoms N, CA and C of a residue, and the C or N of a bonded neighbour";
            throw NoTorsions(scope.Topology, "backbone", Needs);
        }

        return [.. torsions];
    }

    /// <summary>The first bonded atom of this name in the candidate residues.</summary>
    private static int? Partner(string name, Predicate<int> isBonded, params Atom[]?[] candidates)
    {
        foreach (var residue in candidates.OfType<Atom[]>())
        {
            if (Find(residue, name) is { } atom && isBonded(atom))
                return atom;
        }

        return null;
    }

    private static bool ShouldBeBonded(Atom[] residue, Atom[] after, Topology topology) =>
        after[0].ChainIndex == residue[0].ChainIndex
        && topology.KindOf(after[0]) == ResidueKind.Protein
        && Find(after, "N") is not null;

    private static void WarnOfBreaks(List<string> breaks, FeatureScope scope)
    {
        if (breaks.Count == 0)
            return;
        string these = breaks.Count == 1 ? "this break" : "these breaks";
        scope.Run.Warn(
            $"No peptide bond joins {Phrase.List(breaks, 4)} in '{scope.Topology}', so no torsion spans {these}."
        );
    }
}
