namespace EmmaPS;

/// <summary>One pass over the first data block of an mmCIF file that has atoms.</summary>
/// <param name="firstModelOnly">Later models are passed over unchecked.</param>
internal sealed class MmcifIndex(InputFile file, bool firstModelOnly, RunContext run)
{
    private static readonly string[] KeptCategories = ["_cell", "_symmetry", "_exptl", "_struct_conn"];

    private readonly Dictionary<string, CifTable> tables = [];

    public MmcifAtoms Atoms { get; } = new(file, run);

    /// <summary>The columns of _atom_site; null if the file has no such loop.</summary>
    public CifTable? Sites { get; private set; }

    /// <summary>The line of each model's first row.</summary>
    public List<LineStart> Models { get; } = [];

    /// <summary>Null unless the file has the category, and it is one of those that are needed.</summary>
    public CifTable? Table(string category) => tables.GetValueOrDefault(category);

    public void Read()
    {
        using var reader = file.Open();
        var tokens = new CifTokens(new LineReader(reader));
        tokens.MoveNext();
        while (!tokens.IsDone && !(tokens.IsBlock && Sites is not null))
        {
            run.ThrowIfCancelled();
            if (tokens.IsLoop)
                ReadLoop(ref tokens);
            else if (tokens.IsName)
                ReadPair(ref tokens);
            else
                tokens.MoveNext();
        }
    }

    /// <summary>A category of one row is written as names with their values.</summary>
    private void ReadPair(ref CifTokens tokens)
    {
        var (category, column) = CifTable.Split(tokens.Text);
        tokens.MoveNext();
        if (!tokens.IsValue || !KeptCategories.Contains(category))
            return;
        tables.TryAdd(category, new CifTable(category));
        tables[category].AddColumn(column);
        tables[category].Values.Add(tokens.Text);
    }

    private void ReadLoop(ref CifTokens tokens)
    {
        CifTable? table = null;
        while (tokens.MoveNext() && tokens.IsName)
        {
            var (category, column) = CifTable.Split(tokens.Text);
            table ??= new CifTable(category);
            table.AddColumn(column);
        }

        if (table?.Category == "_atom_site" && Sites is null)
            ReadSites(ref tokens, table);
        var kept = table is not null && KeptCategories.Contains(table.Category) ? table : null;
        if (kept is not null)
            tables[kept.Category] = kept;
        for (; tokens.IsValue; tokens.MoveNext())
        {
            run.ThrowIfCancelled();
            kept?.Values.Add(tokens.Text);
        }
    }

    private void ReadSites(ref CifTokens tokens, CifTable table)
    {
        var rows = new MmcifRows(table);
        if (!rows.HasPositions)
            return;
        Sites = table;
        string? model = null;
        int count = 0;
        int alternates = 0;
        bool isCut = false;
        while (tokens.IsValue)
        {
            run.ThrowIfCancelled();
            var start = tokens.LineStart;
            if (!tokens.StartsLine)
                throw tokens.Damaged($"a row of _atom_site does not have its {table.Width} values, or shares its line");
            isCut = !rows.TryRead(ref tokens, [], allCells: Models.Count <= 1);
            if (isCut && !tokens.IsDone)
                throw tokens.Damaged($"the last row of _atom_site does not have its {table.Width} values");
            if (isCut || (firstModelOnly && model is not null && rows.Model != model))
                break;
            if (rows.Model != model)
            {
                RequireAllAtoms(count, start);
                Models.Add(start);
                rows.StartModel();
                model = rows.Model;
                count = 0;
            }

            bool isKept = rows.IsKept();
            count += isKept ? 1 : 0;
            if (Models.Count == 1 && isKept)
                Atoms.Add(table, rows.Cells);
            else if (Models.Count == 1)
                alternates++;
        }

        EndLastModel(count, isCut, tokens);
        if (alternates > 0)
            PdbAtoms.WarnOfAlternates(file, alternates, run);
    }

    private void EndLastModel(int count, bool isCut, in CifTokens tokens)
    {
        bool lacksAtoms = Models.Count == 1 ? isCut : count < Atoms.Builder.AtomCount;
        if (tokens.IsDone && lacksAtoms)
            Models.RemoveAt(Models.Count - 1);
        else
            RequireAllAtoms(count, tokens.LineStart);
        if (tokens.IsDone && (isCut || lacksAtoms))
            file.WarnOfCutFrame(Models.Count, run);
    }

    private void RequireAllAtoms(int count, LineStart place)
    {
        if (count != Atoms.Builder.AtomCount)
        {
            throw file.Damaged(
                $"line {place.Number}",
                $"frame {Models.Count - 1} has {count:N0} atoms, but frame 0 has {Atoms.Builder.AtomCount:N0}"
            );
        }
    }
}
