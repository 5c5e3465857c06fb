using System.Globalization;

namespace EmmaPS;

/// <summary>PDBx/mmCIF files, in Å. Each model is a frame, and all share one cell.</summary>
internal sealed class MmcifFrames(
    InputFile file,
    int atomCount,
    List<TextCoordinateFrames.Entry> entries,
    CifTable sites
) : TextCoordinateFrames(file, atomCount, entries, NanometresPerAngstrom)
{
    public static bool Recognizes(InputFile file)
    {
        using var reader = file.Open();
        var lines = new LineReader(reader);
        while (lines.MoveNext())
        {
            var line = lines.Field(0, int.MaxValue);
            if (line is [] or [(byte)'#', ..])
                continue;

            // A table's header can start with data_ too.
            var tokens = new CifTokens(new LineReader(reader, lines.Start, file.Length));
            if (line[0] == ';' || !tokens.MoveNext())
                return false;
            return tokens.IsLoop || (tokens.IsBlock && tokens.MoveNext() && (tokens.IsName || tokens.IsLoop));
        }

        return false;
    }

    public static TrajectoryFile Open(InputFile file, RunContext run, bool firstFrameOnly = false)
    {
        var index = new MmcifIndex(file, firstFrameOnly, run);
        index.Read();
        if (index.Sites is null)
        {
            throw file.Unsupported(
                "is a CIF file with no loop of _atom_site.Cartn_x, such as that of a small molecule's crystal",
                "Convert it to PDB, for example with Open Babel."
            );
        }

        if (index.Models.Count == 0)
            throw file.Empty("atoms");
        if (index.Table("_struct_conn") is { } links)
            index.Atoms.AddBonds(links);

        // As in a PDB file, an experiment or a space group marks the cell as a crystal's.
        var atoms = index.Atoms.Builder;
        string spaceGroup = FirstCell(index.Table("_symmetry"), "space_group_name_H-M");
        atoms.IsCrystal = index.Table("_exptl") is not null || spaceGroup is not ("" or "P 1");
        var box = CellIn(index.Table("_cell"));
        List<Entry> entries = [.. index.Models.Select(start => new Entry(start, box, null))];
        return new MmcifFrames(file, atoms.AtomCount, entries, index.Sites).WithAtoms(atoms, run);
    }

    protected override bool TryReadAtoms(ref LineReader lines, scoped Span<float> positions)
    {
        var rows = new MmcifRows(sites);
        var tokens = new CifTokens(lines);
        tokens.MoveNext();
        for (int done = 0; done < positions.Length; )
        {
            if (!rows.TryRead(ref tokens, positions.Slice(done, 3), allCells: false))
                return false;
            if (rows.IsKept())
                done += 3;
        }

        return true;
    }

    private static string FirstCell(CifTable? table, string column) =>
        table?.Rows.FirstOrDefault() is { } row ? table.Cell(row, column) : "";

    private static PeriodicBox CellIn(CifTable? cell)
    {
        double Value(string column, double otherwise)
        {
            string digits = FirstCell(cell, column).Split('(')[0];
            return double.TryParse(digits, CultureInfo.InvariantCulture, out double value) ? value : otherwise;
        }

        return Cell(
            [Value("length_a", 0), Value("length_b", 0), Value("length_c", 0)],
            [Value("angle_alpha", 90), Value("angle_beta", 90), Value("angle_gamma", 90)]
        );
    }
}
