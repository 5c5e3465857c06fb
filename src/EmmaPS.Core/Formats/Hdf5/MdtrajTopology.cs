using System.Text.Json;

namespace EmmaPS;

/// <summary>
/// The JSON topology in MDTraj's HDF5 files: chains of residues of atoms, and bonds as pairs of indices.
/// </summary>
internal static class MdtrajTopology
{
    /// <summary>With the first of <paramref name="frames"/> as its structure.</summary>
    public static Topology Read(string json, CoordinateFrames frames, InputFile file, RunContext run)
    {
        var atoms = new TopologyBuilder(file, run);
        try
        {
            using var document = JsonDocument.Parse(json.TrimEnd('\0'));
            AddAtoms(document.RootElement, atoms);
            foreach (var bond in document.RootElement.GetProperty("bonds").EnumerateArray())
            {
                if (bond.GetArrayLength() < 2 || !atoms.TryBond(bond[0].GetInt32(), bond[1].GetInt32()))
                    throw file.Damaged("its topology", "it has a bond to an atom that does not exist");
            }
        }
        catch (Exception failure)
            when (failure is JsonException or KeyNotFoundException or InvalidOperationException or FormatException)
        {
            throw file.Damaged("its topology", "it is not a list of chains, residues, atoms and bonds in JSON");
        }

        if (3L * atoms.AtomCount != frames.Dimension)
        {
            throw file.Damaged(
                "its topology",
                $"it has {atoms.AtomCount:N0} atoms, but a frame has {frames.Dimension / 3:N0}"
            );
        }
        var positions = new float[frames.Dimension];
        var box = new PeriodicBox[1];
        frames.Read(new FrameRange(0, 1), positions, box, run);
        return atoms.Build(positions, box[0]);
    }

    private static void AddAtoms(JsonElement topology, TopologyBuilder atoms)
    {
        // An atom's index is its place in a frame. Atoms that were added later stand out of that order in the list.
        var listed =
            from chain in topology.GetProperty("chains").EnumerateArray()
            from residue in chain.GetProperty("residues").EnumerateArray()
            from atom in residue.GetProperty("atoms").EnumerateArray()
            orderby IndexOf(atom)
            select (chain, residue, atom);
        int lastChain = -1;
        foreach (var (chain, residue, atom) in listed)
        {
            if (IndexOf(chain) != lastChain)
                atoms.EndChain();
            lastChain = IndexOf(chain);

            // A virtual site has the element VS, and early files have no residue numbers.
            string symbol = TextOf(atom, "element");
            bool isNumbered =
                residue.TryGetProperty("resSeq", out var number) && number.ValueKind == JsonValueKind.Number;
            atoms.Add(
                TextOf(atom, "name"),
                element: symbol.Length == 0 ? null : ElementGuess.Symbol(symbol),
                residueName: TextOf(residue, "name"),
                residueNumber: isNumbered ? number.GetInt32() : IndexOf(residue),
                residueKey: $"{IndexOf(residue)}",
                chain: TextOf(chain, "chain_id"),
                segment: TextOf(residue, "segmentID")
            );
        }
    }

    private static int IndexOf(JsonElement item) => item.GetProperty("index").GetInt32();

    private static string TextOf(JsonElement item, string name) =>
        item.TryGetProperty(name, out var value) ? (value.GetString() ?? "").Trim() : "";
}
