namespace EmmaPS;

/// <summary>Accounts for the frames that stay in memory across the whole process.</summary>
internal static class MemoryBudget
{
    private static readonly List<(WeakReference Array, long Bytes)> Kept = [];

    /// <summary>What the process may use; the runtime takes container and heap limits into account.</summary>
    public static long Available { get; } = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;

    /// <summary>Leaves the larger part for models, working buffers and the user's own variables.</summary>
    public static long DefaultLimit => Available / 5 * 2;

    /// <summary>An uninitialized array that counts against the limit until it is collected, or null if it does not fit.</summary>
    public static float[]? TryAllocate(long length, long limit)
    {
        long bytes = length * sizeof(float);
        if (length > Array.MaxLength || bytes > limit) return null;
        lock (Kept)
        {
            Kept.RemoveAll(entry => !entry.Array.IsAlive);
            if (Kept.Sum(entry => entry.Bytes) + bytes > limit) return null;
            var array = GC.AllocateUninitializedArray<float>((int)length);
            Kept.Add((new WeakReference(array), bytes));
            return array;
        }
    }

    /// <summary>Refuses work before it allocates more than the process can have.</summary>
    public static void Require(double bytes, string what, string advice)
    {
        if (bytes > 0.75 * Available)
            throw EmmaException.Limit("TooLarge", $"{what} would need {Phrase.Bytes(bytes)}, and this process can use {Phrase.Bytes(Available)}. {advice}");
    }
}
