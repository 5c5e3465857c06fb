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
            ["insertionCodes"] = ListIfAny(atoms.Select(atom => atom.InsertionCode)),
            ["segments"] = ListIfAny(atoms.Select(atom => atom.Segment)),
            ["masses"] = writer.Array<double>(atoms[0].FileMass is null ? null : [.. atoms.Select(atom => atom.Mass)]),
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
        string[] codes = saved.OptionalTexts("insertionCodes") ?? [.. Enumerable.Repeat("", count)];
        string[] segments = saved.OptionalTexts("segments") ?? [.. Enumerable.Repeat("", count)];
        string[][] lists = [elements, residueNames, chains, codes, segments];
        saved.Require(count > 0 && lists.All(list => list.Length == count), "its lists differ in length");
        double[]? masses = saved.Has("masses") ? saved.Vector<double>("masses", count) : null;
        int[] numbers = saved.Vector<int>("residueNumbers", count);
        int[] residues = Counting("residueIndices");
        int[] chainIndices = Counting("chainIndices");
        return
        [
            .. names.Select(
                (name, i) =>
                    new Atom(i, name, elements[i], residueNames[i], numbers[i], residues[i], chains[i], chainIndices[i])
                    {
                        InsertionCode = codes[i],
                        Segment = segments[i],
                        FileMass = masses?[i],
                    }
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
            ["index"] = value.Index is { } index ? WriteIndex(index, writer) : null,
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
            Index = saved.Has("index") ? ReadIndex(saved.Group("index")) : null,
        };
    }

    private static JsonArray? ListIfAny(IEnumerable<string> texts) =>
        texts.Any(text => text.Length > 0) ? List(texts) : null;

    /// <summary>The atoms of all groups stand in one array, since a file may have thousands of groups.</summary>
    private static JsonObject WriteIndex(AtomIndex index, AnalysisWriter writer) =>
        new()
        {
            ["path"] = index.Path,
            ["place"] = writer.Place(index.Path),
            ["names"] = List(index.Groups.Select(group => group.Name)),
            ["sizes"] = writer.Array<int>([.. index.Groups.Select(group => group.Atoms.Length)]),
            ["atoms"] = writer.Array<int>([.. index.Groups.SelectMany(group => group.Atoms)]),
        };

    private static AtomIndex ReadIndex(SavedFields saved)
    {
        string[] names = saved.Texts("names");
        int[] atoms = saved.Array<int>("atoms", [null]).Values;
        int[] sizes = saved.Within("sizes", 0, atoms.Length, names.Length);
        saved.Require(sizes.Sum(size => (long)size) == atoms.Length, "its sizes do not add up to its atoms");
        saved.Require(atoms.All(atom => atom >= 0), "an atom's index is negative");
        List<IndexGroup> groups = [];
        int start = 0;
        foreach (var (name, size) in names.Zip(sizes))
        {
            groups.Add(new IndexGroup(name, atoms[start..(start + size)]));
            start += size;
        }

        return new AtomIndex(saved.Follow(saved.Text("path")), groups);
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
