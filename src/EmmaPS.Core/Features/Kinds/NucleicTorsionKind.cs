using System.Numerics;

namespace EmmaPS;

internal sealed partial record FeatureRequest
{
    [InOlderFiles(false)]
    public bool NucleicTorsion { get; init; }
}

/// <summary>
/// α to ζ and χ of every nucleotide, as far as it has the atoms and neighbours for them (IUPAC 1983).
/// </summary>
internal sealed class NucleicTorsionKind() : AngleKind(nameof(FeatureRequest.NucleicTorsion))
{
    /// <summary>
    /// In nm. The bond from O3' to P is 0.16 long; across a missing nucleotide they are over 0.4 apart.
    /// </summary>
    private const float LongestLink = 0.25f;

    /// <summary>
    /// Each takes four successive atoms of the backbone, from O3' before the residue to O5' after it.
    /// </summary>
    private static readonly string[] BackboneTorsions = ["alpha", "beta", "gamma", "delta", "epsilon", "zeta"];

    private static readonly string[] BackboneAtoms = ["P", "O5'", "C5'", "C4'", "C3'", "O3'"];

    protected override NamedAngle[] Resolve(FeatureScope scope)
    {
        var residues = ResidueChain.Residues(scope.Topology);
        bool IsNucleic(Atom[] residue) => scope.Topology.KindOf(residue[0]) == ResidueKind.Nucleic;

        // A cofactor such as ATP has these atoms too, and counts only where there is no strand.
        bool hasStrand = residues.Any(IsNucleic);
        List<NamedAngle> torsions = [];
        foreach (var (index, residue) in residues.Index())
        {
            if (Named(residue, "C4'") is null || (hasStrand && !IsNucleic(residue)))
                continue;
            var before = residues.ElementAtOrDefault(index - 1) ?? [];
            var after = residues.ElementAtOrDefault(index + 1) ?? [];
            torsions.AddRange(Of(residue, before, after, scope));
        }

        if (torsions.Count == 0)
            throw NoTorsions(scope.Topology, "nucleic", "the atoms P, O5', C5', C4', C3' and O3' of a nucleotide");
        return [.. torsions];
    }

    private static IEnumerable<NamedAngle> Of(Atom[] residue, Atom[] before, Atom[] after, FeatureScope scope)
    {
        Atom[] linkedBefore = AreLinked(before, residue, scope) ? before : [];
        Atom[] linkedAfter = AreLinked(residue, after, scope) ? after : [];
        int?[] backbone =
        [
            Named(linkedBefore, "O3'"),
            .. BackboneAtoms.Select(name => Named(residue, name)),
            Named(linkedAfter, "P"),
            Named(linkedAfter, "O5'"),
        ];
        var paths = BackboneTorsions.Select((name, start) => (name, backbone[start..(start + 4)]));
        string label = scope.Labels.OfResidue(residue[0].Index);
        foreach (var (name, atoms) in paths.Append(("chi", GlycosidicAtoms(residue, scope))))
        {
            if (!atoms.Contains(null))
                yield return new NamedAngle($"{name} {label}", [.. atoms.OfType<int>()]);
        }
    }

    /// <summary>The sugar holds a purine by N9, a pyrimidine by N1, and pseudouridine by C5.</summary>
    private static int?[] GlycosidicAtoms(Atom[] residue, FeatureScope scope)
    {
        int?[] Path(string first, string second) =>
            [Named(residue, "O4'"), Named(residue, "C1'"), Named(residue, first), Named(residue, second)];
        if (Named(residue, "N9") is not null)
            return Path("N9", "C4");
        float? toCarbon = Distance(Named(residue, "C1'"), Named(residue, "C5"), scope);
        bool isHeldByCarbon = toCarbon is null ? residue[0].ResidueName == "PSU" : toCarbon < LongestLink;
        return isHeldByCarbon ? Path("C5", "C4") : Path("N1", "C2");
    }

    private static bool AreLinked(Atom[] before, Atom[] after, FeatureScope scope)
    {
        if (Named(before, "O3'") is not { } oxygen || Named(after, "P") is not { } phosphorus)
            return false;
        if (Distance(oxygen, phosphorus, scope) is { } length)
            return length < LongestLink;
        return scope.Chain.SequencePosition(phosphorus) - scope.Chain.SequencePosition(oxygen) == 1;
    }

    /// <summary>In the topology's structure; null without one, or without the atoms.</summary>
    private static float? Distance(int? first, int? second, FeatureScope scope)
    {
        var topology = scope.Topology;
        if (topology.Positions is null || first is null || second is null)
            return null;
        Vector3 PositionOf(int atom) => new(topology.Positions.AsSpan(3 * atom));
        var image = topology.Box.IsPeriodic ? MinimumImage.Of(topology.Box) : scope.FrameImage;
        return image.Shortest(PositionOf(second.Value) - PositionOf(first.Value)).Length();
    }

    private static int? Named(Atom[] residue, string name) => ResidueClassifier.Named(residue, name)?.Index;
}
