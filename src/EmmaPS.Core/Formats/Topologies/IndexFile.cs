using System.Globalization;

namespace EmmaPS;

/// <summary>A GROMACS index file: each group is a name in brackets, followed by atom numbers from 1.</summary>
internal static class IndexFile
{
    private const int MostGroups = 1_000_000;

    public static AtomIndex Read(string path, RunContext run) => Read(InputFile.At(path), run);

    public static AtomIndex Read(InputFile file, RunContext run)
    {
        file = Unpacking.AsText(file, run);
        using var reader = file.Open();
        var lines = new LineReader(reader);
        List<(string Name, List<int> Atoms)> groups = [];
        long entries = 0;
        while (lines.MoveNext())
        {
            run.ThrowIfCancelled();
            string line = lines.Text(0, int.MaxValue).Trim();
            if (line.StartsWith('['))
            {
                int end = WithoutComment(line).LastIndexOf(']');
                if (end < 0)
                    throw lines.Damaged($"the name of the group in {LineReader.Quote(lines.Line)} lacks its ']'");
                ReadLimits.Require(groups.Count + 1, MostGroups, "groups or more", file);
                groups.Add((line[1..end].Trim(), []));
                line = line[(end + 1)..];
            }

            foreach (string word in WithoutComment(line).Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries))
            {
                if (groups.Count == 0)
                {
                    string quoted = LineReader.Quote(lines.Line);
                    throw file.NotA("a GROMACS index", $"{quoted} stands before any group such as [ Protein ]");
                }

                if (!int.TryParse(word, NumberStyles.None, CultureInfo.InvariantCulture, out int number) || number < 1)
                    throw lines.Damaged($"{LineReader.Quote(lines.Line)} is not a list of atom numbers from 1");
                entries++;
                ReadLimits.Require(entries, ReadLimits.Atoms, "atom numbers or more", file);
                groups[^1].Atoms.Add(number - 1);
            }
        }

        if (groups.Count == 0)
            throw file.Empty("groups");
        return new AtomIndex(file.Path, [.. groups.Select(group => new IndexGroup(group.Name, [.. group.Atoms]))]);
    }

    private static string WithoutComment(string line) => line.Split(';', 2)[0];
}
