namespace EmmaPS;

/// <summary>Reads rows of _atom_site, and keeps the first alternate location of each residue.</summary>
internal sealed class MmcifRows
{
    private readonly int[] axes;
    private readonly int model;
    private readonly int location;
    private readonly int[] residueColumns;
    private readonly bool[] isNeeded;
    private (string Residue, string Location) chosen = ("", "");

    public MmcifRows(CifTable table)
    {
        axes = [table.IndexOf("Cartn_x"), table.IndexOf("Cartn_y"), table.IndexOf("Cartn_z")];
        model = table.IndexOf("pdbx_PDB_model_num");
        location = table.IndexOf("label_alt_id");
        string[] ofResidue = ["label_asym_id", "label_seq_id", "auth_seq_id", "pdbx_PDB_ins_code"];
        residueColumns = [.. ofResidue.Select(table.IndexOf).Where(column => column >= 0)];
        int[] needed = [model, location, .. residueColumns];
        isNeeded = [.. Enumerable.Range(0, table.Width).Select(column => needed.Contains(column))];
        Cells = new string[table.Width];
    }

    public bool HasPositions => !axes.Contains(-1);

    /// <summary>The last row.</summary>
    public string[] Cells { get; }

    public string Model => model < 0 ? "" : Cells[model];

    /// <summary>Moves from the first word of a row to the word after it. False if the row is not whole.</summary>
    /// <param name="position">Takes x, y and z, unless it is empty.</param>
    /// <param name="allCells">Otherwise only the cells that tell the model and the location are read.</param>
    public bool TryRead(ref CifTokens tokens, scoped Span<float> position, bool allCells)
    {
        for (int column = 0; column < Cells.Length; column++)
        {
            if (!tokens.IsValue)
                return false;
            if (allCells || isNeeded[column])
                Cells[column] = tokens.Text;
            int axis = position.IsEmpty ? -1 : Array.IndexOf(axes, column);
            if (axis >= 0)
                position[axis] = (float)tokens.Number();
            tokens.MoveNext();
        }

        return true;
    }

    public void StartModel() => chosen = ("", "");

    /// <summary>Whether the last row is an atom of the model, and not a later location of one.</summary>
    public bool IsKept()
    {
        if (location < 0 || Cells[location].Length == 0)
            return true;
        string residue = string.Join(' ', residueColumns.Select(column => Cells[column]));
        if (residue != chosen.Residue || chosen.Location.Length == 0)
            chosen = (residue, Cells[location]);
        return Cells[location] == chosen.Location;
    }
}
