using System.Text;

namespace EmmaPS;

/// <summary>Writes a file whole or not at all: into a temporary file beside it, which then takes its place.</summary>
internal static class AtomicFile
{
    /// <summary>Compares the results of <see cref="RealPath"/>.</summary>
    public static StringComparer SameFile { get; } = OperatingSystem.IsLinux() ? StringComparer.Ordinal : StringComparer.OrdinalIgnoreCase;

    public static void Write(string path, RunContext run, Action<Stream> write)
    {
        string target = WritablePath(path), folder = Path.GetDirectoryName(target)!;
        string temporary = Path.Combine(folder, $".{Path.GetRandomFileName()}.partial");
        try
        {
            using (var stream = new FileStream(temporary, FileMode.CreateNew, FileAccess.ReadWrite, FileShare.None, 1 << 16))
            {
                write(stream);
                stream.Flush(flushToDisk: true);
            }

            run.ThrowIfCancelled();
            if (!OperatingSystem.IsWindows() && File.Exists(target)) File.SetUnixFileMode(temporary, File.GetUnixFileMode(target));
            File.Move(temporary, target, overwrite: true);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw EmmaException.Input("WriteFailed", $"Could not write '{path}', which is left as it was: {failure.Message}", failure);
        }
        finally
        {
            if (File.Exists(temporary)) File.Delete(temporary);
        }
    }

    /// <summary>UTF-8 with no byte order mark, and LF line ends on every platform.</summary>
    public static void WriteText(string path, RunContext run, Action<TextWriter> write) => Write(path, run, stream =>
    {
        using var writer = new StreamWriter(stream, new UTF8Encoding(false), 1 << 16, leaveOpen: true) { NewLine = "\n" };
        write(writer);
    });

    /// <summary>Refuses an output path that leads to one of the files that the output is made from.</summary>
    public static void RequireNotInput(string path, IEnumerable<string?> inputs) => RequireNotInput([path], inputs);

    public static void RequireNotInput(IEnumerable<string> paths, IEnumerable<string?> inputs)
    {
        var taken = inputs.OfType<string>().Distinct().Select(RealPath).ToHashSet(SameFile);
        if (paths.FirstOrDefault(path => taken.Contains(RealPath(path))) is { } path) throw IsInput(path);
    }

    public static EmmaException IsInput(string path) =>
        EmmaException.Argument("OutputIsInput", $"'{path}' is one of the files that this output is made from. Write to another name.");

    /// <summary>The file that writing to <paramref name="path"/> replaces, in a folder that exists.</summary>
    public static string WritablePath(string path)
    {
        // Replacing a link would leave the file that it points to as it was.
        string target = RealPath(path), folder = Path.GetDirectoryName(target)!;
        if (!Directory.Exists(folder))
            throw EmmaException.NotFound("FolderNotFound", $"Cannot write '{path}': the folder '{folder}' does not exist.");
        if (Directory.Exists(target))
            throw EmmaException.Argument("PathIsFolder", $"Cannot write '{path}': it is a folder. Give the name of a file.");

        // A rename would put a plain file in the place of the device.
        return folder == "/dev" || folder.StartsWith("/proc/", StringComparison.Ordinal)
            ? throw EmmaException.Argument("NotAFile", $"Cannot write '{path}': it is a device. Give the name of a file.")
            : target;
    }

    /// <summary>The full path with every link on the way followed.</summary>
    public static string RealPath(string path)
    {
        string full = Path.GetFullPath(path);
        if (Path.GetDirectoryName(full) is not { } folder) return full;
        var entry = new FileInfo(Path.Combine(RealPath(folder), Path.GetFileName(full)));
        return entry.LinkTarget is null ? entry.FullName : RealPath(entry.ResolveLinkTarget(returnFinalTarget: true)!.FullName);
    }
}
