namespace EmmaPS;

/// <summary>Consecutive input files that one worker takes. Shards count from 0.</summary>
internal sealed record Shard(int Index, FileVersion[] Files)
{
    /// <summary>
    /// Changes with the path, size or time of any file, so that the result for other input is never taken for this
    /// one's.
    /// </summary>
    public string Name { get; } =
        $"shard{Index}-{JobFolder.Digest(Files.Select(file => $"{file.Path}\0{file.Length}\0{file.WrittenTicks}"))}";

    /// <summary>Cuts where the running size is nearest to an equal share of what is left. No shard is empty.</summary>
    public static Shard[] Split(IReadOnlyList<FileVersion> files, int count)
    {
        var shards = new Shard[Math.Min(count, files.Count)];
        double left = files.Sum(Size);
        for (int index = 0, next = 0; index < shards.Length; index++)
        {
            int start = next,
                later = shards.Length - index - 1;
            double share = left / (later + 1),
                size = Size(files[next++]);
            while (next < files.Count - later && (later == 0 || size + Size(files[next]) / 2 < share))
                size += Size(files[next++]);
            (shards[index], left) = (new Shard(index, [.. files.Take(start..next)]), left - size);
        }
        return shards;
    }

    public override string ToString() =>
        $"{Index} ({Phrase.List(Files.Select(file => Path.GetFileName(file.Path)), 3)})";

    private static double Size(FileVersion file) => Math.Max(1, file.Length);
}
