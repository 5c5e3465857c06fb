namespace EmmaPS;

/// <summary>
/// Sizes past which a file is refused before anything is allocated for it. docs/formats.md lists them.
/// </summary>
internal static class ReadLimits
{
    public const int Atoms = 100_000_000;

    public const int Columns = 10_000_000;

    public const int Frames = 2_000_000_000;

    /// <summary>Rows or columns of a matrix.</summary>
    public const int States = 50_000_000;

    public const int LineBytes = 128 << 20;

    /// <summary>What a compressed or UTF-16 file may grow to in memory.</summary>
    public static long UnpackedBytes { get; } = Math.Min(2_000_000_000, MemoryBudget.Available / 4);

    public static int Require(long count, int limit, string things, InputFile file) =>
        count <= limit
            ? (int)count
            : throw EmmaException.Limit(
                "TooLarge",
                $"'{file}' has {count:N0} {things}, and the limit is {limit:N0}. "
                    + "If that is not its real size, the file is damaged."
            );
}
