using System.Security.Cryptography;

namespace EmmaPS;

/// <summary>A trajectory file that a saved analysis refers to.</summary>
/// <param name="Stamp">With the path at which the file most likely is.</param>
/// <param name="Fingerprint">Null if the file had grown, changed or gone when it was saved.</param>
/// <param name="OtherPath">The second place to look, where the analysis file has moved.</param>
internal sealed record SourceFile(FileStamp Stamp, string? Fingerprint, string? OtherPath = null)
{
    /// <summary>
    /// A file up to this size is quick to hash whole. Saved fingerprints depend on this number and the next two.
    /// </summary>
    private const int WholeBytes = 8 << 20;

    /// <summary>One page of a disk.</summary>
    private const int PieceBytes = 4096;

    /// <summary>Enough to tell another run, and few enough for a network folder.</summary>
    private const int PieceCount = 64;

    public static SourceFile Of(FileStamp stamp, RunContext run)
    {
        if (new SourceFile(stamp, null).FaultAt(stamp.Path) is not { } fault)
            return new SourceFile(stamp, LengthAt(stamp.Path) == stamp.Length ? FingerprintOf(stamp) : null);
        run.Warn(
            $"'{stamp.Path}' {fault}. The analysis is saved, but queries that need these frames will fail "
                + "until the file is back."
        );
        return new SourceFile(stamp, null);
    }

    /// <summary>Chooses between two places by the size of what is there, without opening a file.</summary>
    public static SourceFile Locate(FileStamp stamp, string? fingerprint, string moved)
    {
        if (moved == stamp.Path)
            return new SourceFile(stamp, fingerprint);

        // The old place may be a network folder that is slow to refuse, so it is asked last.
        long there = LengthAt(moved);
        return there == stamp.Length || (there >= 0 && LengthAt(stamp.Path) < stamp.Length)
            ? new SourceFile(stamp with { Path = moved }, fingerprint, stamp.Path)
            : new SourceFile(stamp, fingerprint, moved);
    }

    /// <summary>The stamp of the place that holds the saved content.</summary>
    public FileStamp Find()
    {
        if (FaultAt(Stamp.Path) is not { } fault)
            return Stamp;
        if (OtherPath is not null && FaultAt(OtherPath) is null)
            return Stamp with { Path = OtherPath };
        string orOther = OtherPath is null ? "" : $" or at '{OtherPath}'";
        string message =
            $"This needs the frames of '{Stamp.Path}', which {fault}. " + $"Put the original file there{orOther}.";
        throw LengthAt(Stamp.Path) < 0
            ? EmmaException.NotFound("FileNotFound", message)
            : EmmaException.Input("FileChanged", message);
    }

    /// <summary>Of the file that a link leads to; −1 if there is none.</summary>
    private static long LengthAt(string path) => FileVersion.Of(path).Length;

    /// <summary>SHA-256 of a small file, and of evenly spread pieces of a large one.</summary>
    private static string FingerprintOf(FileStamp stamp)
    {
        using var reader = InputFile.At(stamp).Open();
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        if (stamp.Length <= WholeBytes)
        {
            hash.AppendData(reader.Read(0, (int)stamp.Length));
        }
        else
        {
            for (int piece = 0; piece < PieceCount; piece++)
            {
                long offset = (stamp.Length - PieceBytes) * piece / (PieceCount - 1);
                hash.AppendData(reader.Read(offset, PieceBytes));
            }
        }

        return Convert.ToHexStringLower(hash.GetHashAndReset());
    }

    private string? FaultAt(string path)
    {
        const string Changed = "has changed since it was imported";
        var stamp = Stamp with { Path = path };
        long length = LengthAt(path);
        if (length < 0)
            return "is missing";
        if (length < stamp.Length)
            return $"has shrunk from {stamp.Length:N0} to {length:N0} bytes";
        try
        {
            // A continued simulation appends frames and may rewrite its header, so a longer file is known by its stamp
            // alone.
            _ = InputFile.At(stamp);
            return length == stamp.Length && Fingerprint is not null && FingerprintOf(stamp) != Fingerprint
                ? Changed
                : null;
        }
        catch (EmmaException failure) when (failure.Id == "FileChanged")
        {
            return Changed;
        }
    }
}
