using System.Globalization;
using System.Text.RegularExpressions;
using EmmaPS.Emma;

namespace EmmaPS.Tests;

/// <summary>
/// Runs EMMA command lines in a folder of their own, and reads their files without the code under test.
/// </summary>
public abstract partial class MmCommandTest : IDisposable
{
    /// <summary>Two pairs of states, with π = (0.3, 0.3, 0.2, 0.2).</summary>
    protected const string TwoPairs = "DENSE 4 4\n0.8 0.2 0 0\n0.2 0.78 0.02 0\n0 0.03 0.67 0.3\n0 0 0.3 0.7\n";

    private protected TemporaryFolder Folder { get; } = new();

    /// <summary>Those of the last command.</summary>
    protected string Warnings { get; private set; } = "";

    public void Dispose()
    {
        Folder.Dispose();
        GC.SuppressFinalize(this);
    }

    protected static double[][] Parse(IEnumerable<string> lines) =>
        [
            .. lines
                .Where(line => line.Length > 0 && line[0] is not ('#' or 'D' or 'S'))
                .Select(line =>
                    line.Split(' ').Select(text => double.Parse(text, CultureInfo.InvariantCulture)).ToArray()
                ),
        ];

    /// <summary>The printed lines of a command line, in which double quotes hold a token together.</summary>
    protected IReadOnlyList<string> Run(string line)
    {
        string[] tokens = [.. Token().Matches(line).Select(match => match.Value.Trim('"'))];
        var run = new RunContext();
        var printed = Command.Execute(tokens[0], tokens[1..], Folder.Path, run);
        Warnings = string.Join('\n', run.Warnings);
        return printed;
    }

    /// <summary>The command fails with these fragments in its message, and leaves every file as it was.</summary>
    protected void Fails(string line, string id, params string[] fragments)
    {
        string[] before = Snapshot();
        Expect.Error(id, () => Run(line), fragments);
        Assert.Equal(before, Snapshot());
    }

    protected void Misused(string line, params string[] fragments) => Fails(line, Arguments.UsageError, fragments);

    protected void Write(string name, string text)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(Folder[name])!);
        Folder.Write(name, text);
    }

    /// <summary>Writes values that are given in one line as one per line.</summary>
    protected void WriteColumn(string name, string values) => Write(name, values.Replace(' ', '\n') + "\n");

    protected void WriteRows(string name, IEnumerable<IEnumerable<double>> rows) =>
        Write(name, string.Concat(rows.Select(row => string.Join(' ', row) + "\n")));

    protected string[] Lines(string name) => File.ReadAllLines(Folder[name]);

    protected double[][] Rows(string name) => Parse(Lines(name));

    /// <summary>All numbers of a file, row by row; of a sparse matrix, with its zeros.</summary>
    protected double[] Numbers(string name)
    {
        if (Lines(name)[0].Split(' ') is not ["SPARSE", var rows, _])
            return [.. Rows(name).SelectMany(row => row)];
        int size = int.Parse(rows, CultureInfo.InvariantCulture);
        var dense = new double[size * size];
        foreach (double[] entry in Rows(name))
            dense[(int)entry[0] * size + (int)entry[1]] = entry[2];
        return dense;
    }

    protected void Warned(string fragment) => Assert.Contains(fragment, Warnings, StringComparison.Ordinal);

    [GeneratedRegex("\"[^\"]*\"|\\S+")]
    private static partial Regex Token();

    private string[] Snapshot() =>
        [
            .. Directory
                .GetFileSystemEntries(Folder.Path, "*", SearchOption.AllDirectories)
                .Order()
                .Select(path => File.Exists(path) ? $"{path} {Convert.ToHexString(File.ReadAllBytes(path))}" : path),
        ];
}
