namespace EmmaPS;

/// <summary>The columns of one category of an mmCIF file, such as _atom_site.</summary>
internal sealed class CifTable(string category)
{
    private readonly Dictionary<string, int> columns = new(StringComparer.OrdinalIgnoreCase);

    /// <summary>In lower case.</summary>
    public string Category => category;

    public int Width { get; private set; }

    /// <summary>Row by row, if they are kept.</summary>
    public List<string> Values { get; } = [];

    public IEnumerable<string[]> Rows => Values.Chunk(Width).Where(row => row.Length == Width);

    /// <summary>The category and the column in a name such as _atom_site.Cartn_x.</summary>
    public static (string Category, string Column) Split(string name) =>
        name.Split('.', 2) is [var category, var column] ? (category.ToLowerInvariant(), column) : (name, "");

    public void AddColumn(string name)
    {
        columns[name] = Width;
        Width++;
    }

    /// <summary>-1 if there is no such column.</summary>
    public int IndexOf(string column) => columns.GetValueOrDefault(column, -1);

    /// <summary>The row's value in the first of these columns that has one, or else an empty text.</summary>
    public string Cell(string[] row, params ReadOnlySpan<string> choices)
    {
        foreach (string column in choices)
        {
            if (columns.TryGetValue(column, out int index) && row[index].Length > 0)
                return row[index];
        }

        return "";
    }
}
