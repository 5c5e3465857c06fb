namespace EmmaPS;

/// <summary>
/// The size and time of the file that a path leads to, through any links. The length of a missing file is −1.
/// </summary>
internal readonly record struct FileVersion(string Path, long Length, long WrittenTicks)
{
    public static FileVersion Of(string path)
    {
        var file = new FileInfo(path);
        if (file.LinkTarget is not null)
            file = new FileInfo(AtomicFile.RealPath(path));
        return file.Exists
            ? new FileVersion(path, file.Length, file.LastWriteTimeUtc.Ticks)
            : new FileVersion(path, -1, 0);
    }
}
