namespace EmmaPS;

/// <summary>
/// Lists the sets of features that fit a system. Residues are picked by position or name, never by their atoms'
/// indices, so that one request also fits a mutant.
/// </summary>
internal static class FeatureCandidates
{
    /// <summary>
    /// They make 1,200 columns, where the eigenproblem of TICA takes seconds. An amino acid has two, a nucleotide
    /// seven.
    /// </summary>
    private const int MostTorsions = 600;

    /// <summary>All their pairs make about 400 columns.</summary>
    private const int MostResiduesForPairs = 30;

    private const int MostPairsBetweenChains = 400;

    /// <summary>The torsions of a shorter chain leave nothing for distances to add.</summary>
    private const int FewestResiduesForPairs = 8;

    /// <summary>All their pairs make 780 columns.</summary>
    private const int MostAtoms = 40;

    /// <summary>At least one. Those that can show binding come first, then the plainest.</summary>
    public static List<FeatureCandidate> For(Solute solute, IReadOnlyList<Trajectory> input, RunContext run)
    {
        Topology[] topologies = [.. input.Select(trajectory => trajectory.Topology).OfType<Topology>().Distinct()];
        List<FeatureCandidate> candidates = [];
        foreach (var copies in solute.Ligands)
        {
            if (ToLigand(solute, copies, topologies) is { } candidate)
                candidates.Add(candidate);
            else
                run.Warn($"Not all systems have {copies[0][0].ResidueName} alike, so its distances are no features.");
        }

        if (solute.Chains.Length > 1)
            candidates.Add(BetweenChains(solute));

        var torsions = Torsions(solute, input[0], run);
        if (torsions is not null)
            candidates.Add(torsions);

        // Without torsions, distances are all there is, and three residues give the first of them.
        int fewest = torsions is null ? 3 : FewestResiduesForPairs;
        if (solute.Chains.Any(chain => chain.Length >= fewest))
            candidates.Add(WithinChains(solute));
        return candidates.Count > 0 ? candidates : [BetweenAtoms(solute)];
    }

    /// <summary>Null if a system lacks the ligand, as where apo and bound runs are analysed together.</summary>
    private static FeatureCandidate? ToLigand(Solute solute, Atom[][] copies, Topology[] topologies)
    {
        // The name still finds the ligand where another system has more ions or water before it.
        string name = copies[0][0].ResidueName;
        bool HasSameCopies(Topology topology) =>
            ResidueChain.Residues(topology).Count(atoms => atoms[0].ResidueName == name) == copies.Length;

        // Another ligand may stand in its place, but not the water that follows an apo protein.
        bool HasLigandsInPlace(Topology topology)
        {
            var residues = ResidueChain.Residues(topology);
            var places = copies.Select(atoms => atoms[0].ResidueIndex);
            return places.All(i => i < residues.Length && topology.KindOf(residues[i][0]) == ResidueKind.Ligand);
        }

        bool isKnownByName = name.Length > 0 && name.All(char.IsAsciiLetterOrDigit) && topologies.All(HasSameCopies);
        if (!isKnownByName && !topologies.All(HasLigandsInPlace))
            return null;
        var request = new FeatureRequest
        {
            ResidueDistance = Selection(solute.Polymer),
            DistanceTo = isKnownByName ? $"resname '{name}'" : Selection(copies),
        };
        return new FeatureCandidate($"distances of the residues to {name}", request, $"{name} is taken for a ligand.")
        {
            IsInverse = true,
            ShowsBinding = true,
        };
    }

    private static FeatureCandidate BetweenChains(Solute solute)
    {
        var request = solute.Chains.Length == 2 ? BetweenTwoChains(solute) : BetweenManyChains(solute);
        string reason = $"There are {solute.Chains.Length:N0} chains.";
        return new FeatureCandidate("residue distances between the chains", request, reason)
        {
            IsInverse = true,
            ShowsBinding = true,
        };
    }

    /// <summary>A short peptide leaves more of the pairs to its partner.</summary>
    private static FeatureRequest BetweenTwoChains(Solute solute)
    {
        var chains = solute.Chains.OrderByDescending(chain => chain.Length).ToList();
        var shorter = Spread(chains[1], (int)Math.Sqrt(MostPairsBetweenChains));
        var longer = Spread(chains[0], MostPairsBetweenChains / shorter.Length);
        return new FeatureRequest { ResidueDistance = Selection(longer), DistanceTo = Selection(shorter) };
    }

    /// <summary>A separation that no chain reaches leaves the pairs between chains.</summary>
    private static FeatureRequest BetweenManyChains(Solute solute)
    {
        int perChain = Math.Max(2, MostResiduesForPairs / solute.Chains.Length);
        Atom[][] residues = [.. solute.Chains.SelectMany(chain => Spread(chain, perChain))];
        return new FeatureRequest
        {
            ResidueDistance = Selection(Spread(residues, MostResiduesForPairs)),
            MinimumSeparation = solute.Residues.Length,
        };
    }

    /// <summary>Null if there are none, or too many.</summary>
    private static FeatureCandidate? Torsions(Solute solute, Trajectory coordinates, RunContext run)
    {
        int nucleotides = solute.Polymer.Count(atoms => coordinates.Topology!.KindOf(atoms[0]) == ResidueKind.Nucleic);
        int aminoAcids = solute.Polymer.Length - nucleotides;
        if (2 * aminoAcids + 7 * nucleotides > MostTorsions)
            return null;
        var request = new FeatureRequest
        {
            BackboneTorsion = HasTorsions(new FeatureRequest { BackboneTorsion = true }, coordinates, run),
            NucleicTorsion =
                nucleotides > 0 && HasTorsions(new FeatureRequest { NucleicTorsion = true }, coordinates, run),
            CosSin = true,
        };
        if (request.Kinds().Length == 0)
            return null;
        return new FeatureCandidate("backbone torsions", request, "The torsions of a backbone need no alignment.");
    }

    private static bool HasTorsions(FeatureRequest request, Trajectory coordinates, RunContext run)
    {
        try
        {
            new Featurizer(request).Apply(coordinates, run.Quiet());
            return true;
        }
        catch (EmmaException failure) when (failure.Id == "NoTorsions")
        {
            return false;
        }
    }

    private static FeatureCandidate WithinChains(Solute solute)
    {
        var residues = Spread(solute.Polymer, MostResiduesForPairs);
        var request = new FeatureRequest { ResidueDistance = Selection(residues), MinimumSeparation = 2 };
        const string Reason = "Residues that are spread evenly along the sequence show its contacts and its shape.";
        return new FeatureCandidate($"distances between {residues.Length} residues", request, Reason)
        {
            IsInverse = true,
        };
    }

    private static FeatureCandidate BetweenAtoms(Solute solute)
    {
        // Lone atoms beside molecules are ions, which only diffuse.
        bool hasMolecules = solute.Residues.Any(atoms => atoms.Length > 1);
        Atom[] all = [.. solute.Residues.Where(atoms => atoms.Length > 1 || !hasMolecules).SelectMany(atoms => atoms)];
        if (all.Length < 2)
        {
            throw EmmaException.Argument(
                "NoFeature",
                $"'{solute.Name}' has {Phrase.Count(all.Length, "heavy atom")} outside water, "
                    + "so no features can be chosen for it. Make them with Get-Feature, and pipe those."
            );
        }

        int[] chosen = [.. Spread(all, MostAtoms).Select(atom => atom.Index)];
        return new FeatureCandidate(
            $"distances between {chosen.Length} atoms",
            new FeatureRequest { Distance = $"index {string.Join(' ', chosen)}" },
            "The topology has no backbone, so the atoms are spread evenly over the heavy atoms outside water."
        );
    }

    /// <summary>At most <paramref name="count"/> items at even intervals, with the first and the last.</summary>
    public static T[] Spread<T>(T[] items, int count)
    {
        if (items.Length <= count)
            return items;
        return [.. Enumerable.Range(0, count).Select(i => items[(long)i * (items.Length - 1) / (count - 1)])];
    }

    /// <summary>As in "resid 0 to 55 60".</summary>
    private static string Selection(Atom[][] residues)
    {
        // Consecutive residues have the same difference between their resid and their place in the list.
        var stretches = residues
            .Select(atoms => atoms[0].ResidueIndex)
            .Order()
            .Index()
            .GroupBy(entry => entry.Item - entry.Index, entry => entry.Item);
        var words = stretches.Select(ids => ids.Count() > 2 ? $"{ids.Min()} to {ids.Max()}" : string.Join(' ', ids));
        return $"resid {string.Join(' ', words)}";
    }
}
