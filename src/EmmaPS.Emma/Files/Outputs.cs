namespace EmmaPS.Emma;

/// <summary>
/// The files of one command. Each is written under a hidden name beside its place, and they take their places together.
/// </summary>
internal sealed class Outputs : IDisposable
{
    public const string Screen = "/dev/stdout";

    private const string Nowhere = "/dev/null";

    private readonly HashSet<string> inputs = new(AtomicFile.SameFile);
    private readonly Dictionary<string, string> drafts = new(AtomicFile.SameFile);
    private readonly List<string> written = [];
    private readonly Stack<string> newFolders = new();

    /// <summary>Whether this is one of the two names that scripts use in place of a file.</summary>
    public static bool IsStream(string path) => path is Screen or Nowhere;

    /// <summary>The stream that a name stands for, if any. Batch files write NUL for /dev/null.</summary>
    public static string? StreamNamed(string name)
    {
        if (OperatingSystem.IsWindows() && name.Equals("NUL", StringComparison.OrdinalIgnoreCase))
            return Nowhere;
        return IsStream(name) ? name : null;
    }

    public void Protect(string input)
    {
        string real = AtomicFile.RealPath(input);
        if (drafts.ContainsKey(real))
            throw AtomicFile.IsInput(input);
        inputs.Add(real);
    }

    /// <summary>The folder is removed again unless the command succeeds.</summary>
    public void CreateFolder(string folder)
    {
        folder = Path.TrimEndingDirectorySeparator(Path.GetFullPath(folder));
        if (Directory.Exists(folder))
            return;
        if (File.Exists(folder))
            throw EmmaException.Argument("PathIsFile", $"'{folder}' is a file, but a folder is needed there.");
        if (Path.GetDirectoryName(folder) is { } parent)
            CreateFolder(parent);
        Directory.CreateDirectory(folder);
        newFolders.Push(folder);
    }

    /// <summary>Refuses a file that is an input, is another output, or cannot be written.</summary>
    public void Reserve(string path)
    {
        if (IsStream(path))
            return;
        string target = AtomicFile.WritablePath(path);
        if (inputs.Contains(target))
            throw AtomicFile.IsInput(path);
        if (drafts.ContainsKey(target))
        {
            throw EmmaException.Argument(
                "OutputRepeated",
                $"Two outputs would both be '{path}'. Give them, or the inputs that they are named after, "
                    + "different names."
            );
        }

        string draft = AtomicFile.DraftBeside(target);
        try
        {
            File.Create(draft).Dispose();
            drafts.Add(target, draft);
            AtomicFile.CopyMode(target, draft);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw Failed(path, failure);
        }
    }

    /// <summary>
    /// Has <paramref name="write"/> fill the draft of a reserved file. Returns the lines, if they are for the screen.
    /// </summary>
    public string[] Write(string path, Action<string> write)
    {
        if (IsStream(path))
            return path is Screen ? LinesOf(write) : [];
        string target = AtomicFile.RealPath(path);
        try
        {
            write(drafts[target]);
        }
        catch (EmmaException failure)
        {
            // The writer knows only the draft, whose random name means nothing to the user.
            string NamingTheOutput(Spelling spelling) =>
                failure.Wording.In(spelling).Replace(drafts[target], path, StringComparison.Ordinal);
            throw failure.Reworded(new Message(NamingTheOutput));
        }

        written.Add(target);
        return [];
    }

    /// <summary>If one file cannot take its place, the files before it get their old content back.</summary>
    public void Commit()
    {
        Stack<(string Target, string? Former)> placed = new();
        foreach (string target in written)
        {
            string? former = File.Exists(target) ? AtomicFile.DraftBeside(target) : null;
            try
            {
                if (former is null)
                    HeldFile.Retry(() => File.Move(drafts[target], target));
                else
                    HeldFile.Retry(() => File.Replace(drafts[target], target, former));
                placed.Push((target, former));
            }
            catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
            {
                foreach (var earlier in placed)
                {
                    if (earlier.Former is null)
                        File.Delete(earlier.Target);
                    else
                        File.Move(earlier.Former, earlier.Target, overwrite: true);
                }

                throw Failed(target, failure);
            }
        }

        foreach (string former in placed.Select(file => file.Former).OfType<string>())
            File.Delete(former);
        newFolders.Clear();
    }

    public void Dispose()
    {
        foreach (string draft in drafts.Values.Where(File.Exists))
            File.Delete(draft);
        foreach (string folder in newFolders.Where(folder => !Directory.EnumerateFileSystemEntries(folder).Any()))
            Directory.Delete(folder);
    }

    private static EmmaException Failed(string path, Exception failure) =>
        EmmaException.Input(
            "WriteFailed",
            $"Could not write '{path}', so no output is written: {HeldFile.Explain(failure)}",
            failure
        );

    /// <summary>The screen shows exactly what the file would hold.</summary>
    private static string[] LinesOf(Action<string> write)
    {
        string temporary = Path.GetTempFileName();
        try
        {
            write(temporary);
            return File.ReadAllLines(temporary);
        }
        finally
        {
            File.Delete(temporary);
        }
    }
}
