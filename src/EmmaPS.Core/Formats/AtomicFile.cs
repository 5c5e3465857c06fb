using System.Text;

namespace EmmaPS;

/// <summary>Writes a file whole or not at all: into a temporary file beside it, which then takes its place.</summary>
internal static class AtomicFile
{
    /// <summary>Compares the results of <see cref="RealPath"/>.</summary>
    public static StringComparer SameFile { get; } =
        OperatingSystem.IsLinux() ? StringComparer.Ordinal : StringComparer.OrdinalIgnoreCase;

    public static void Write(string path, RunContext run, Action<Stream> write)
    {
        string target = WritablePath(path);
        string temporary = DraftBeside(target);
        try
        {
            using (
                var stream = new FileStream(
                    temporary,
                    FileMode.CreateNew,
                    FileAccess.ReadWrite,
                    FileShare.None,
                    1 << 16
                )
            )
            {
                write(stream);
                stream.Flush(flushToDisk: true);
            }

            run.ThrowIfCancelled();
            CopyMode(target, temporary);
            HeldFile.Retry(() => File.Move(temporary, target, overwrite: true));
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw EmmaException.Input(
                "WriteFailed",
                $"Could not write '{path}', which is left as it was: {HeldFile.Explain(failure)}",
                failure
            );
        }
        finally
        {
            if (File.Exists(temporary))
                HeldFile.Retry(() => File.Delete(temporary));
        }
    }

    /// <summary>UTF-8 with no byte order mark, and LF line ends on every platform.</summary>
    public static void WriteText(string path, RunContext run, Action<TextWriter> write) => Write(path, run, stream =>
        {
            using var writer = new StreamWriter(stream, new UTF8Encoding(false), 1 << 16, leaveOpen: true)
            {
                NewLine = "\n",
            };
            write(writer);
        });

    /// <summary>
    /// A new hidden name in the same folder, from which a rename can put a file in the place of
    /// <paramref name="target"/>.
    /// </summary>
    public static string DraftBeside(string target) =>
        Path.Combine(Path.GetDirectoryName(target)!, $".{Path.GetRandomFileName()}.partial");

    /// <summary>Gives a draft the permissions of the file that it will replace, if there is one.</summary>
    public static void CopyMode(string target, string draft)
    {
        if (!OperatingSystem.IsWindows() && File.Exists(target))
            File.SetUnixFileMode(draft, File.GetUnixFileMode(target));
    }

    /// <summary>Refuses an output path that leads to one of the files that the output is made from.</summary>
    public static void RequireNotInput(string path, IEnumerable<string?> inputs) => RequireNotInput([path], inputs);

    public static void RequireNotInput(IEnumerable<string> paths, IEnumerable<string?> inputs)
    {
        var taken = inputs.OfType<string>().Distinct().Select(RealPath).ToHashSet(SameFile);
        if (paths.FirstOrDefault(path => taken.Contains(RealPath(path))) is { } path)
            throw IsInput(path);
    }

    public static EmmaException IsInput(string path) =>
        EmmaException.Argument(
            "OutputIsInput",
            $"'{path}' is one of the files that this output is made from. Write to another name."
        );

    /// <summary>The file that writing to <paramref name="path"/> replaces, in a folder that exists.</summary>
    public static string WritablePath(string path)
    {
        // Replacing a link would leave the file that it points to as it was.
        string target = RealPath(path);
        string folder = Path.GetDirectoryName(target) ?? target;
        if (Directory.Exists(target))
        {
            throw EmmaException.Argument(
                "PathIsFolder",
                $"Cannot write '{path}': it is a folder. Give the name of a file."
            );
        }

        // A rename would put a plain file in the place of the device. Windows turns a name such as NUL into the root
        // \\.\NUL.
        if (
            folder is "/dev" or "/dev/fd"
            || folder.StartsWith("/proc/", StringComparison.Ordinal)
            || (folder == target && target.StartsWith(@"\\.\", StringComparison.Ordinal))
        )
        {
            throw EmmaException.Argument(
                "NotAFile",
                $"Cannot write '{path}': it is a device. Give the name of a file."
            );
        }

        return Directory.Exists(folder)
            ? target
            : throw EmmaException.NotFound(
                "FolderNotFound",
                $"Cannot write '{path}': the folder '{folder}' does not exist."
            );
    }

    /// <summary>The full path with every link on the way followed.</summary>
    public static string RealPath(string path)
    {
        string full = Path.GetFullPath(path);
        if (Path.GetDirectoryName(full) is not { } folder)
            return full;
        var entry = new FileInfo(Path.Combine(RealPath(folder), Path.GetFileName(full)));
        if (entry.LinkTarget is null)
            return entry.FullName;

        // Windows resolves the folders of the target too, and a folder on which a volume is mounted can be its own
        // target.
        string final = entry.ResolveLinkTarget(returnFinalTarget: true)!.FullName;
        return OperatingSystem.IsWindows() ? final : RealPath(final);
    }
}
