namespace EmmaPS;

/// <summary>Consecutive input files that one worker takes. Shards count from 0.</summary>
internal sealed record Shard(int Index, FileVersion[] Files)
{
    /// <summary>
    /// Changes with the path, size or time of any file, so that the result for other input is never taken for this
    /// one's.
    /// </summary>
    public string Name { get; } = $"shard{Index}-" + JobFolder.Digest(Files.Select(Identity));

    /// <summary>Cuts where the running size is nearest to an equal share of what is left. No shard is empty.</summary>
    public static Shard[] Split(IReadOnlyList<FileVersion> files, int count)
    {
        var shards = new Shard[Math.Min(count, files.Count)];
        double left = files.Sum(Size);
        int next = 0;
        for (int index = 0; index < shards.Length; index++)
        {
            int laterShards = shards.Length - index - 1;
            double share = left / (laterShards + 1);
            int start = next;
            double size = 0;

            // Each later shard needs a file, and the last takes all that are left.
            while (next < files.Count - laterShards)
            {
                bool comesNearer = size + Size(files[next]) / 2 < share;
                if (next > start && laterShards > 0 && !comesNearer)
                    break;
                size += Size(files[next]);
                next++;
            }

            shards[index] = new Shard(index, [.. files.Take(start..next)]);
            left -= size;
        }

        return shards;
    }

    public override string ToString()
    {
        var names = Files.Select(file => Path.GetFileName(file.Path));
        return $"{Index} ({Phrase.List(names, 3)})";
    }

    private static string Identity(FileVersion file) => $"{file.Path}\0{file.Length}\0{file.WrittenTicks}";

    private static double Size(FileVersion file) => Math.Max(1, file.Length);
}
