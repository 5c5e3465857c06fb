namespace EmmaPS;

/// <summary>Works out which atoms a request stands for in one topology.</summary>
internal sealed class FeaturePlanner(FeatureRequest request, Topology topology, MinimumImage frameImage, RunContext run)
{
    /// <summary>Residues closer in sequence touch in every conformation.</summary>
    private const int ResidueSeparation = 3;

    private readonly ResidueChain chain = new(topology, frameImage);

    public FeatureAtoms Resolve()
    {
        if (request.ContactCutoff is >= 3 and var cutoff)
        {
            run.Warn(
                $"-ContactCutoff {cutoff} is in nm, so nearly every pair is in contact. "
                    + $"For {cutoff} Å, give {cutoff / 10:G6}."
            );
        }

        return new FeatureAtoms(
            Angles(),
            request.Distance is { } atoms ? Distances(atoms) : null,
            request.ResidueDistance is { } residues ? ResidueDistances(residues) : null,
            request.Position is { } positions ? Fitted(positions) : null,
            request.Rmsd is { } compared
                ? Fitted(compared) with
                {
                    Reference = ReferenceStructure.PositionsOf(request.Reference, topology, compared, frameImage, run),
                }
                : null
        );
    }

    private NamedAngle[] Angles()
    {
        var labels = new AtomLabels(topology);
        List<NamedAngle> all = [];
        if (request.BackboneTorsion)
            all.AddRange(new ProteinTorsions(topology, chain, labels).Backbone(run));
        if (request.SidechainTorsion)
            all.AddRange(new ProteinTorsions(topology, chain, labels).Sidechain(request.Chi));
        if (request.Dihedral is { } dihedrals)
            all.AddRange(AtomTuples.Resolve(topology, labels, dihedrals, 4, nameof(request.Dihedral)));
        if (request.Angle is { } angles)
            all.AddRange(AtomTuples.Resolve(topology, labels, angles, 3, nameof(request.Angle)));
        return [.. all];
    }

    private AtomPairs Distances(string selection)
    {
        int[] first = AtomSelection.Indices(topology, selection),
            second = AtomSelection.Indices(topology, request.DistanceTo ?? selection);
        var pairs = Pairs(
            selection,
            "atom",
            first,
            second,
            position => Array.BinarySearch(second, first[position]) >= 0,
            request.MinimumSeparation ?? 0
        );
        return new AtomPairs(first, second, pairs);
    }

    private AtomPairs ResidueDistances(string selection)
    {
        int[] firstAtoms = HeavyAtoms(selection),
            secondAtoms = HeavyAtoms(request.DistanceTo ?? selection);
        int[][] first = AtomPairs.ByResidue(topology, firstAtoms),
            second = AtomPairs.ByResidue(topology, secondAtoms);
        int separation = Math.Max(1, request.MinimumSeparation ?? (request.DistanceTo is null ? ResidueSeparation : 1));

        // A residue is the same in both lists only if the same atoms of it are selected: side chain to backbone has
        // both orders.
        var inSecond = second.ToDictionary(atoms => atoms[0]);
        var pairs = Pairs(
            selection,
            "residue",
            [.. first.Select(atoms => atoms[0])],
            [.. second.Select(atoms => atoms[0])],
            position =>
                inSecond.TryGetValue(first[position][0], out int[]? atoms) && atoms.SequenceEqual(first[position]),
            separation
        );
        return new AtomPairs(firstAtoms, secondAtoms, pairs);
    }

    private int[] HeavyAtoms(string selection) =>
        Array.FindAll(AtomSelection.Indices(topology, selection), atom => topology.Atoms[atom].IsHeavy())
            is [_, ..] atoms
            ? atoms
            : throw EmmaException.Argument(
                "EmptySelection",
                $"'{selection}' picks no heavy atom of '{topology}', and -ResidueDistance uses no others."
            );

    private PairRuns Pairs(
        string selection,
        string member,
        int[] first,
        int[] second,
        Func<int, bool> isInSecond,
        int separation
    )
    {
        var pairs = new PairRuns(first, second, isInSecond, chain, separation, run);
        if (pairs.Count > 0)
            return pairs;
        string between = request.DistanceTo is null ? "" : $" and the {second.Length:N0} of '{request.DistanceTo}'";
        throw EmmaException.Argument(
            "NoAtomPairs",
            $"There is no pair among the {Phrase.Count(first.Length, member)} of '{selection}'{between}"
                + (
                    separation > 1 || request.MinimumSeparation > 0
                        ? $" at least {Phrase.Count(separation, "residue")} apart. Lower -MinimumSeparation."
                        : ". Select more, or others with -DistanceTo."
                )
        );
    }

    private FittedAtoms Fitted(string selection)
    {
        int[] atoms = AtomSelection.Indices(topology, selection);
        return new FittedAtoms(
            atoms,
            FitTarget.Of(topology, request.Align ?? selection, request.Reference, atoms, frameImage, run)
        );
    }
}
