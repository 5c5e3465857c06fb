namespace EmmaPS;

/// <summary>Picks features for coordinates, and passes on those that the user made.</summary>
internal static class FeatureChoice
{
    private const string Name = "Features";

    /// <summary>Both limits keep the features near a thousand, where the eigenproblem of TICA takes seconds.</summary>
    private const int MostResidues = 300,
        MostAtoms = 40;

    /// <summary>
    /// Smaller residues are ions such as sulfate; more numerous ones are a membrane, a cosolvent or a polymer.
    /// </summary>
    private const int FewestLigandAtoms = 6,
        MostLigands = 4;

    public static (Trajectory[] Features, AnalysisChoice Choice) For(IReadOnlyList<Trajectory> input, RunContext run)
    {
        var first = input[0];
        if (first.Topology is not null || (first.Source is null && first.HoldsCoordinates()))
            return FromTopology(input, first.RequireTopology("Choosing features"), run);
        if (input.All(trajectory => trajectory.Frames is FeatureFrames) && AngleColumns.AreMarked(first.Columns))
        {
            Trajectory[] embedded =
            [
                .. input
                    .Index()
                    .GroupBy(entry => ((FeatureFrames)entry.Item.Frames).Request)
                    .SelectMany(same =>
                        same.Select(entry => entry.Index)
                            .Zip(Apply(same.Key with { CosSin = true }, same.Select(entry => entry.Item.Source!), run))
                    )
                    .OrderBy(entry => entry.First)
                    .Select(entry => entry.Second),
            ];
            return (
                embedded,
                AnalysisChoice.Chosen(
                    Name,
                    Describe("the given ones, with angles as cosines and sines", embedded),
                    "A raw angle jumps by a full turn where it wraps round."
                )
            );
        }

        return ([.. input], Given(input));
    }

    public static AnalysisChoice Given(IReadOnlyList<Trajectory> features) =>
        AnalysisChoice.Given(Name, Phrase.List(features[0].ColumnNames, 4));

    private static (Trajectory[], AnalysisChoice) FromTopology(
        IReadOnlyList<Trajectory> input,
        Topology topology,
        RunContext run
    )
    {
        Atom[][] solute =
        [
            .. ResidueChain
                .Residues(topology)
                .Select(atoms => Array.FindAll(atoms, atom => atom.IsHeavy() && !atom.IsWater()))
                .Where(atoms => atoms.Length > 0),
        ];
        Atom[][] protein = Array.FindAll(solute, atoms => atoms[0].IsProtein());
        Atom[][] others =
            protein.Length == 0
                ? []
                : Array.FindAll(solute, atoms => !atoms[0].IsProtein() && atoms.Length >= FewestLigandAtoms);
        Atom[][] ligands = others.Length <= MostLigands ? others : [];
        string names = Phrase.List(others.Select(atoms => atoms[0].ResidueName).Distinct(), 4);
        string aboutOthers =
            others.Length == 0 ? ""
            : ligands.Length > 0 ? $" {names} is taken for a ligand, whose distances show binding."
            : $" The {others.Length:N0} residues of {names} are too many for a ligand and are not used.";

        (Trajectory[], AnalysisChoice) Result(FeatureRequest request, string value, string reason)
        {
            var features = Apply(request, input, run);
            return (features, AnalysisChoice.Chosen(Name, Describe(value, features), reason + aboutOthers));
        }

        if (protein.Length <= MostResidues && HasTorsions(input[0], run))
        {
            var torsions = new FeatureRequest { BackboneTorsion = true, CosSin = true };
            const string Reason = "The topology has a peptide backbone, whose torsions need no alignment.";
            return ligands.Length == 0
                ? Result(torsions, "backbone torsions", Reason)
                : Result(
                    torsions with
                    {
                        ResidueDistance = "protein",
                        DistanceTo = $"resid {string.Join(' ', ligands.Select(atoms => atoms[0].ResidueIndex))}",
                    },
                    $"backbone torsions and residue distances to {names}",
                    Reason
                );
        }

        // Lone atoms beside molecules are ions, which only diffuse.
        Atom[] trace = [.. protein.Select(atoms => Array.Find(atoms, atom => atom.Name == "CA") ?? atoms[0])];
        Atom[] candidates =
            trace.Length > 2
                ? trace
                :
                [
                    .. solute
                        .Where(atoms => atoms.Length > 1 || solute.All(other => other.Length == 1))
                        .SelectMany(atoms => atoms),
                ];
        int[] chosen = [.. Spread(candidates, MostAtoms).Union(ligands.SelectMany(atoms => Spread(atoms, 2))).Order()];
        if (chosen.Length < 2)
        {
            throw EmmaException.Argument(
                "NoFeature",
                $"'{topology}' has {Phrase.Count(chosen.Length, "heavy atom")} outside water, "
                    + "so no features can be chosen for it. Make them with Get-Feature, and pipe those."
            );
        }

        return Result(
            new FeatureRequest { Distance = $"index {string.Join(' ', chosen)}" },
            $"distances between {chosen.Length} atoms",
            (
                protein.Length > MostResidues
                    ? $"The torsions of {protein.Length:N0} residues would be too many"
                    : "The topology has no peptide backbone"
            )
                + ", so the atoms are spread evenly over "
                + $"{(trace.Length > 2 ? "the residues" : "the heavy atoms outside water")}."
        );
    }

    private static bool HasTorsions(Trajectory coordinates, RunContext run)
    {
        try
        {
            Apply(new FeatureRequest { BackboneTorsion = true }, [coordinates], run.Quiet());
            return true;
        }
        catch (EmmaException failure) when (failure.Id == "NoTorsions")
        {
            return false;
        }
    }

    /// <summary>
    /// The indices of at most <paramref name="count"/> atoms at even intervals, with the first and the last.
    /// </summary>
    private static IEnumerable<int> Spread(Atom[] atoms, int count) =>
        atoms.Length <= count
            ? atoms.Select(atom => atom.Index)
            : Enumerable.Range(0, count).Select(i => atoms[i * (atoms.Length - 1) / (count - 1)].Index);

    private static Trajectory[] Apply(FeatureRequest request, IEnumerable<Trajectory> coordinates, RunContext run)
    {
        var featurizer = new Featurizer(request);
        return [.. coordinates.Select(trajectory => featurizer.Apply(trajectory, run))];
    }

    private static string Describe(string kind, Trajectory[] features) =>
        $"{kind} ({Phrase.Count(features[0].Dimension, "column")})";
}
