using System.IO.Compression;
using System.IO.Hashing;

namespace EmmaPS;

/// <summary>
/// The arrays of an .npz file, a zip archive. Those of numpy.savez are read in place; compressed ones are unpacked into
/// memory.
/// </summary>
internal static class NpzArchive
{
    private const string Suffix = ".npy";

    public static bool Recognizes(ReadOnlySpan<byte> head) => head is [(byte)'P', (byte)'K', 3 or 5, 4 or 6, ..];

    /// <param name="names">Null for all arrays, in natural order.</param>
    public static IReadOnlyList<NumberTable> Open(InputFile file, IReadOnlyList<string>? names, RunContext run)
    {
        try
        {
            using var stream = new InputStream(file);
            using var archive = new ZipArchive(stream, ZipArchiveMode.Read);
            var all = archive
                .Entries.Where(entry => entry.FullName.EndsWith(Suffix, StringComparison.Ordinal))
                .OrderBy(NameOf, NaturalOrder.Instance)
                .ToList();
            if (all.Count == 0)
            {
                throw file.NotA(
                    "an .npz",
                    "it is a zip archive with no NumPy array. Save a spreadsheet as CSV, and unpack other files first"
                );
            }

            if (all.Exists(entry => NameOf(entry) == "format") && all.Exists(entry => NameOf(entry) == "shape"))
            {
                throw file.Unsupported(
                    "is a SciPy sparse matrix",
                    "Save it as text in the SPARSE format, or with numpy.save(file, matrix.toarray())."
                );
            }

            var chosen = names is null ? all : [.. names.Select(name => Find(name, all, file))];
            var compressed = chosen.Where(entry => entry.CompressedLength != entry.Length);
            double unpackedBytes = compressed.Sum(entry => (double)(ulong)entry.Length);
            if (unpackedBytes > ReadLimits.UnpackedBytes)
                throw Unpacking.TooLarge(file);

            return [.. chosen.Select(entry => Open(entry, stream, file, run))];
        }
        catch (Exception failure)
            when (failure
                    is InvalidDataException
                        or EndOfStreamException
                        or NotSupportedException
                        or ArgumentOutOfRangeException
            )
        {
            throw file.Damaged("its zip directory", failure.Message.TrimEnd('.'));
        }
    }

    private static ZipArchiveEntry Find(string name, List<ZipArchiveEntry> all, InputFile file) =>
        all.Find(entry => NameOf(entry) == name)
        ?? throw EmmaException.NotFound(
            "ArrayNotFound",
            $"'{file}' has no array '{name}'. Its arrays are {Phrase.List(all.Select(NameOf))}."
        );

    private static string NameOf(ZipArchiveEntry entry) => entry.FullName[..^Suffix.Length];

    private static NpyTable Open(ZipArchiveEntry entry, InputStream archive, InputFile file, RunContext run)
    {
        run.ThrowIfCancelled();
        if (entry.Length <= 0 || entry.CompressedLength <= 0 || entry.CompressedLength > file.Length)
            throw file.Damaged($"the array '{NameOf(entry)}'", "its size is not possible");
        using var content = entry.Open();
        if (entry.CompressedLength == entry.Length && content is not DeflateStream)
        {
            // ZipArchive does not tell where an entry's bytes lie, but reading one leaves the file just after it.
            content.ReadByte();
            return NpyTable.Open(file, archive.Position - 1, entry.Length, NameOf(entry));
        }

        var unpacked = file.WithContent(Unpacker(file, entry.Archive.Entries.IndexOf(entry)), run);
        return NpyTable.Open(unpacked, 0, unpacked.Length, NameOf(entry));
    }

    private static Func<RunContext, ArraySegment<byte>> Unpacker(InputFile file, int position) =>
        run =>
        {
            using var archive = new ZipArchive(new InputStream(file));
            var entry = archive.Entries[position];
            using var content = entry.Open();
            var bytes = Unpacking.ReadAll(content, file, run);
            return Crc32.HashToUInt32(bytes) == entry.Crc32
                ? bytes
                : throw file.Damaged($"the array '{NameOf(entry)}'", "its checksum is wrong");
        };
}
