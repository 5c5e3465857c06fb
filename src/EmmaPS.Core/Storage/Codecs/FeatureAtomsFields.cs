using System.Text.Json.Nodes;
using static EmmaPS.AnalysisWriter;

namespace EmmaPS;

/// <summary>The atoms that the parameters of Get-Feature stood for.</summary>
internal static class FeatureAtomsFields
{
    public static JsonObject Write(FeatureAtoms atoms, AnalysisWriter writer) =>
        new()
        {
            ["angles"] = List(atoms.Angles, angle => new JsonObject
            {
                ["name"] = angle.Name,
                ["atoms"] = List(angle.Atoms),
            }),
            ["distance"] = Write(atoms.Distance, writer),
            ["residueDistance"] = Write(atoms.ResidueDistance, writer),
            ["position"] = Write(atoms.Position, writer),
            ["rmsd"] = Write(atoms.Rmsd, writer),
        };

    public static FeatureAtoms Read(SavedFields saved, Topology topology)
    {
        int last = topology.AtomCount - 1;
        var atoms = new FeatureAtoms(
            [.. saved.Groups("angles").Select(angle => ReadAngle(angle, last))],
            saved.Has("distance") ? ReadPairs(saved.Group("distance"), last, list => list.Length) : null,
            saved.Has("residueDistance")
                ? ReadPairs(saved.Group("residueDistance"), last, list => AtomPairs.ByResidue(topology, list).Length)
                : null,
            saved.Has("position") ? ReadFitted(saved.Group("position"), last, hasReference: false) : null,
            saved.Has("rmsd") ? ReadFitted(saved.Group("rmsd"), last, hasReference: true) : null
        );
        saved.Require(atoms is not ([], null, null, null, null), "it has no features");
        return atoms;
    }

    private static JsonObject? Write(AtomPairs? pairs, AnalysisWriter writer) =>
        pairs is null
            ? null
            : new()
            {
                ["first"] = writer.Array(pairs.First),
                ["second"] = writer.Array(pairs.Second),
                ["runs"] = writer.Array<int>(
                    [.. pairs.Pairs.Runs.SelectMany(run => new[] { run.First, run.Start, run.Count })],
                    pairs.Pairs.Runs.Length,
                    3
                ),
            };

    private static JsonObject? Write(FittedAtoms? fitted, AnalysisWriter writer) =>
        fitted is null
            ? null
            : new()
            {
                ["atoms"] = writer.Array(fitted.Atoms),
                ["fitAtoms"] = writer.Array(fitted.Fit.Atoms),
                ["fitPositions"] = writer.Rows(fitted.Fit.Positions, 3),
                ["positions"] = writer.Rows(fitted.Reference, 3),
            };

    private static NamedAngle ReadAngle(SavedFields saved, int lastAtom) =>
        saved.Integers("atoms", 0, lastAtom) is { Length: 3 or 4 } atoms
            ? new NamedAngle(saved.Text("name"), atoms)
            : throw saved.Damaged("it does not have three or four atoms");

    /// <param name="memberCount">The number of atoms or residues in a list.</param>
    private static AtomPairs ReadPairs(SavedFields saved, int lastAtom, Func<int[], int> memberCount)
    {
        int[] first = saved.Ascending("first", lastAtom),
            second = saved.Ascending("second", lastAtom);
        int firstCount = memberCount(first),
            secondCount = memberCount(second);
        (int First, int Start, int Count)[] runs =
        [
            .. saved
                .Array<int>("runs", null, 3)
                .Values.Chunk(3)
                .Select(row =>
                    row is [>= 0 and var member, >= 0 and var start, > 0 and var count]
                    && member < firstCount
                    && count <= secondCount - start
                        ? (member, start, count)
                        : throw saved.Damaged("a pair lies outside its lists")
                ),
        ];
        saved.Require(
            runs.Sum(run => (long)run.Count) is > 0 and <= PairRuns.MostPairs,
            "it has no pairs, or too many"
        );
        return new AtomPairs(first, second, new PairRuns(runs));
    }

    private static FittedAtoms ReadFitted(SavedFields saved, int lastAtom, bool hasReference)
    {
        int[] atoms = saved.Ascending("atoms", lastAtom),
            fit = saved.Ascending("fitAtoms", lastAtom);
        return new FittedAtoms(
            atoms,
            new FitTarget(fit, saved.Rows("fitPositions", 3, fit.Length)),
            hasReference ? saved.Rows("positions", 3, atoms.Length) : null
        );
    }
}
