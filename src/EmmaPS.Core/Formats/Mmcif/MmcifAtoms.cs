using System.Globalization;

namespace EmmaPS;

/// <summary>
/// The atoms in the rows of _atom_site, and the bonds in _struct_conn. Where a row has both, the author's names and
/// numbers are used, which are those of the entry's PDB file.
/// </summary>
internal sealed class MmcifAtoms(InputFile file, RunContext run)
{
    private readonly List<(string Unit, string Position, string Number, string Name)> sites = [];

    public TopologyBuilder Builder { get; } = new(file, run);

    public void Add(CifTable table, string[] row)
    {
        // A unit is one polymer, one ligand, or the water of a chain.
        string unit = table.Cell(row, "label_asym_id");
        string position = table.Cell(row, "label_seq_id");
        string number = table.Cell(row, "auth_seq_id", "label_seq_id");
        string code = table.Cell(row, "pdbx_PDB_ins_code");
        string element = ElementGuess.Symbol(table.Cell(row, "type_symbol"));
        if (sites.Count > 0 && sites[^1].Unit != unit)
            Builder.EndChain();
        sites.Add((unit, position, number + code, table.Cell(row, "label_atom_id", "auth_atom_id")));
        Builder.Add(
            name: table.Cell(row, "auth_atom_id", "label_atom_id"),
            element.Length > 0 ? element : null,
            residueName: table.Cell(row, "auth_comp_id", "label_comp_id"),
            residueNumber: int.TryParse(number, CultureInfo.InvariantCulture, out int parsed) ? parsed : 0,
            residueKey: $"{position} {number}{code}",
            chain: table.Cell(row, "auth_asym_id", "label_asym_id"),
            insertionCode: code
        );
    }

    /// <summary>
    /// Covalent bonds within the model. The table also has hydrogen bonds, and contacts in the crystal.
    /// </summary>
    public void AddBonds(CifTable links)
    {
        // Only residues of a polymer have a position, so the author's number is used wherever the table gives it.
        bool byNumber = links.IndexOf("ptnr1_auth_seq_id") >= 0;
        Dictionary<(string, string, string), int> atoms = [];
        foreach (var (index, site) in sites.Index())
            atoms.TryAdd((site.Unit, byNumber ? site.Number : site.Position, site.Name), index);
        int AtomOf(string[] row, string partner)
        {
            string residue = byNumber
                ? links.Cell(row, $"{partner}_auth_seq_id") + links.Cell(row, $"pdbx_{partner}_PDB_ins_code")
                : links.Cell(row, $"{partner}_label_seq_id");
            var key = (
                links.Cell(row, $"{partner}_label_asym_id"),
                residue,
                links.Cell(row, $"{partner}_label_atom_id")
            );
            return atoms.GetValueOrDefault(key, -1);
        }

        int lost = 0;
        foreach (string[] row in links.Rows)
        {
            string kind = links.Cell(row, "conn_type_id").ToLowerInvariant();
            bool isCovalent = kind is "disulf" or "modres" || kind.StartsWith("covale", StringComparison.Ordinal);
            bool isWithinModel = links.Cell(row, "ptnr1_symmetry") == links.Cell(row, "ptnr2_symmetry");
            if (isCovalent && isWithinModel && !Builder.TryBond(AtomOf(row, "ptnr1"), AtomOf(row, "ptnr2")))
                lost++;
        }

        if (lost > 0)
            run.Note($"'{file}': left out {Phrase.Count(lost, "bond")} in _struct_conn to atoms that are not there.");
    }
}
