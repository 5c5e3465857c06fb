namespace EmmaPS;

/// <summary>Accounts for the frames that stay in memory across the whole process.</summary>
internal static class MemoryBudget
{
    /// <summary>One piece of work may take this share; the rest is for its input and for PowerShell.</summary>
    private const double LargestShare = 0.75;

    private static readonly List<(WeakReference Array, long Bytes)> Kept = [];
    private static long keptBytes;
    private static int collectionsSeen;

    /// <summary>What the process may use; the runtime takes container and heap limits into account.</summary>
    public static long Available { get; } = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;

    /// <summary>Leaves the larger part for models, working buffers and the user's own variables.</summary>
    public static long DefaultLimit => Available / 5 * 2;

    /// <summary>
    /// An uninitialized array that counts against the limit until it is collected, or null if it does not fit.
    /// </summary>
    public static float[]? TryAllocate(long length, long limit)
    {
        lock (Kept)
        {
            if (length > Array.MaxLength || !HasRoom(length * sizeof(float), limit))
                return null;
            float[] array = HugePages.Allocate<float>((int)length);
            Count(array, length * sizeof(float));
            return array;
        }
    }

    /// <summary>Counts an existing array against the limit until it is collected, if it fits.</summary>
    public static bool TryCount(Array array, long bytes, long limit)
    {
        lock (Kept)
        {
            if (!HasRoom(bytes, limit))
                return false;
            Count(array, bytes);
            return true;
        }
    }

    /// <summary>By how much <paramref name="bytes"/> more would pass the limit; 0 if they fit.</summary>
    public static long Excess(long bytes, long limit)
    {
        lock (Kept)
        {
            if (HasRoom(bytes, limit))
                return 0;
            GC.Collect();
            return HasRoom(bytes, limit) ? 0 : keptBytes + bytes - limit;
        }
    }

    /// <summary>Refuses work before it allocates more than the process can have.</summary>
    public static void Require(double bytes, string what, Message advice)
    {
        if (bytes > LargestShare * Available)
        {
            throw EmmaException.Limit(
                "TooLarge",
                $"{what} would need {Phrase.Bytes(bytes)}, and this process can use {Phrase.Bytes(Available)}. "
                    + advice
            );
        }
    }

    private static bool HasRoom(long bytes, long limit)
    {
        // Only a collection frees anything, so thousands of files need not each go through the list.
        int collections = GC.CollectionCount(0);
        if (collections != collectionsSeen)
        {
            Kept.RemoveAll(entry => !entry.Array.IsAlive);
            keptBytes = Kept.Sum(entry => entry.Bytes);
            collectionsSeen = collections;
        }
        return keptBytes + bytes <= limit;
    }

    private static void Count(Array array, long bytes)
    {
        Kept.Add((new WeakReference(array), bytes));
        keptBytes += bytes;
    }
}
