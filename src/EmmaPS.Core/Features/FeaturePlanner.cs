namespace EmmaPS;

/// <summary>Works out which atoms a request stands for in one topology.</summary>
internal sealed class FeaturePlanner(FeatureRequest request, Topology topology, MinimumImage frameImage, RunContext run)
{
    /// <summary>Residues closer in sequence touch in every conformation.</summary>
    private const int ResidueSeparation = 3;

    private readonly ResidueChain chain = new(topology, frameImage);
    private readonly AtomLabels labels = new(topology);

    /// <summary>The groups in the order of their columns.</summary>
    public IEnumerable<IFeatureGroup> Groups()
    {
        if (request.BackboneTorsion) yield return Angles(new ProteinTorsions(topology, chain, labels).Backbone(run));
        if (request.SidechainTorsion) yield return Angles(new ProteinTorsions(topology, chain, labels).Sidechain(request.Chi));
        if (request.Dihedral is { } dihedrals) yield return Angles(AtomTuples.Resolve(topology, labels, dihedrals, 4, nameof(request.Dihedral)));
        if (request.Angle is { } angles) yield return Angles(AtomTuples.Resolve(topology, labels, angles, 3, nameof(request.Angle)));
        if (request.Distance is { } atoms) yield return AsContacts(Distances(atoms));
        if (request.ResidueDistance is { } residues) yield return AsContacts(ResidueDistances(residues));
        if (request.Position is { } positions) yield return Positions(positions);
        if (request.Rmsd is { } compared)
            yield return new RmsdFeature(Positions(compared), ReferenceStructure.PositionsOf(request.Reference, topology, compared, frameImage, run));
    }

    private AngleFeatures Angles(NamedAngle[] angles) => new(angles, request.CosSin);

    private IFeatureGroup AsContacts(IFeatureGroup distances)
    {
        if (request.ContactCutoff is not { } cutoff) return distances;
        if (cutoff >= 3) run.Warn($"-ContactCutoff {cutoff} is in nm, so nearly every pair is in contact. For {cutoff} Å, give {cutoff / 10:G6}.");
        return new ContactFeatures(distances, (float)cutoff);
    }

    private DistanceFeatures Distances(string selection)
    {
        int[] first = AtomSelection.Indices(topology, selection), second = AtomSelection.Indices(topology, request.DistanceTo ?? selection);
        var pairs = Pairs(selection, "atom", first, second, position => Array.BinarySearch(second, first[position]) >= 0, request.MinimumSeparation ?? 0);
        return new DistanceFeatures(first, second, pairs, labels, Simd.Widest);
    }

    private ResidueDistanceFeatures ResidueDistances(string selection)
    {
        int[][] first = HeavyAtomsByResidue(selection), second = HeavyAtomsByResidue(request.DistanceTo ?? selection);
        int separation = Math.Max(1, request.MinimumSeparation ?? (request.DistanceTo is null ? ResidueSeparation : 1));

        // A residue is the same in both lists only if the same atoms of it are selected: side chain to backbone has both orders.
        var inSecond = second.ToDictionary(atoms => atoms[0]);
        var pairs = Pairs(
            selection, "residue", [.. first.Select(atoms => atoms[0])], [.. second.Select(atoms => atoms[0])],
            position => inSecond.TryGetValue(first[position][0], out int[]? atoms) && atoms.SequenceEqual(first[position]), separation);
        return new ResidueDistanceFeatures(first, second, pairs, labels);
    }

    private int[][] HeavyAtomsByResidue(string selection)
    {
        int[][] residues = [.. AtomSelection.Indices(topology, selection).Where(atom => topology.Atoms[atom].IsHeavy())
            .GroupBy(atom => topology.Atoms[atom].ResidueIndex).Select(atoms => atoms.ToArray())];
        return residues.Length > 0
            ? residues
            : throw EmmaException.Argument("EmptySelection", $"'{selection}' picks no heavy atom of '{topology}', and -ResidueDistance uses no others.");
    }

    private PairRuns Pairs(string selection, string member, int[] first, int[] second, Func<int, bool> isInSecond, int separation)
    {
        var pairs = new PairRuns(first, second, isInSecond, chain, separation, run);
        if (pairs.Count > 0) return pairs;
        string between = request.DistanceTo is null ? "" : $" and the {second.Length:N0} of '{request.DistanceTo}'";
        throw EmmaException.Argument("NoAtomPairs", $"There is no pair among the {Phrase.Count(first.Length, member)} of '{selection}'{between}"
            + (separation > 1 || request.MinimumSeparation > 0 ? $" at least {Phrase.Count(separation, "residue")} apart. Lower -MinimumSeparation." : ". Select more, or others with -DistanceTo."));
    }

    private PositionFeatures Positions(string selection)
    {
        int[] atoms = AtomSelection.Indices(topology, selection);
        return new PositionFeatures(atoms, new Alignment(topology, request.Align ?? selection, request.Reference, atoms, frameImage, run), labels);
    }
}
