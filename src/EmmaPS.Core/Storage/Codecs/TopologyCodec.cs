using System.Text.Json.Nodes;
using static EmmaPS.AnalysisWriter;

namespace EmmaPS;

internal sealed class TopologyCodec() : Codec<Topology>("topology")
{
    public static JsonObject WriteAtoms(IReadOnlyList<Atom> atoms, AnalysisWriter writer) =>
        new()
        {
            ["names"] = List(atoms.Select(atom => atom.Name)),
            ["elements"] = List(atoms.Select(atom => atom.Element)),
            ["residueNames"] = List(atoms.Select(atom => atom.ResidueName)),
            ["chains"] = List(atoms.Select(atom => atom.Chain)),
            ["residueNumbers"] = writer.Array<int>([.. atoms.Select(atom => atom.ResidueNumber)]),
            ["residueIndices"] = writer.Array<int>([.. atoms.Select(atom => atom.ResidueIndex)]),
            ["chainIndices"] = writer.Array<int>([.. atoms.Select(atom => atom.ChainIndex)]),
        };

    public static Atom[] ReadAtoms(SavedFields saved)
    {
        string[] names = saved.Texts("names");
        string[] elements = saved.Texts("elements");
        string[] residueNames = saved.Texts("residueNames");
        string[] chains = saved.Texts("chains");
        int count = names.Length;
        saved.Require(
            count > 0 && elements.Length == count && residueNames.Length == count && chains.Length == count,
            "its lists differ in length"
        );
        int[] numbers = saved.Vector<int>("residueNumbers", count);
        int[] residues = Counting("residueIndices");
        int[] chainIndices = Counting("chainIndices");
        return
        [
            .. names.Select(
                (name, i) =>
                    new Atom(i, name, elements[i], residueNames[i], numbers[i], residues[i], chains[i], chainIndices[i])
            ),
        ];

        int[] Counting(string name)
        {
            int[] indices = saved.Within(name, 0, count - 1, count);
            saved.Require(
                indices[0] == 0 && indices.Zip(indices.Skip(1)).All(pair => pair.Second - pair.First is 0 or 1),
                $"'{name}' does not count up from 0"
            );
            return indices;
        }
    }

    protected override JsonObject Write(Topology value, AnalysisWriter writer) =>
        new()
        {
            ["path"] = value.Path,
            ["place"] = writer.Place(value.Path),
            ["atoms"] = WriteAtoms(value.Atoms, writer),
            ["positions"] = writer.Rows(value.Positions, 3),
            ["box"] = writer.Boxes([value.Box]),
            ["hasCrystalCell"] = value.HasCrystalCell,
            ["bonds"] = writer.Array<int>(
                [.. value.Bonds.SelectMany(bond => new[] { bond.First, bond.Second })],
                value.Bonds.Length,
                2
            ),
        };

    protected override Topology Read(SavedFields saved)
    {
        var atoms = ReadAtoms(saved.Group("atoms"));
        int[] bonds = saved.Array<int>("bonds", null, 2).Values;
        saved.Require(bonds.All(atom => atom >= 0 && atom < atoms.Length), "a bond leads to an atom that is not there");
        return new Topology(
            saved.Follow(saved.Text("path")),
            atoms,
            saved.Has("positions") ? saved.Rows("positions", 3, atoms.Length) : null,
            saved.Boxes("box", 1)[0],
            [.. bonds.Chunk(2).Select(bond => (bond[0], bond[1]))]
        )
        {
            HasCrystalCell = saved.Has("hasCrystalCell") && saved.Flag("hasCrystalCell"),
        };
    }
}

internal sealed class TopologySelectionCodec() : Codec<Topology>("topology-selection")
{
    protected override bool Handles(Topology value) => value.Origin is not null;

    protected override JsonObject Write(Topology value, AnalysisWriter writer) =>
        new() { ["topology"] = writer.Link(value.Origin!.Value.Full), ["atoms"] = writer.Array(value.FileIndices) };

    protected override Topology Read(SavedFields saved)
    {
        var whole = saved.Link<Topology>("topology");
        return TopologySubset.Of(whole, saved.Ascending("atoms", whole.AtomCount - 1));
    }
}
