using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Text;
using System.Text.Unicode;

namespace EmmaPS;

/// <summary>Where a line starts: its byte offset, and its number from 1.</summary>
internal readonly record struct LineStart(long Offset, long Number);

/// <summary>Walks the lines of UTF-8 or single-byte text, which may end in LF, CRLF or CR.</summary>
internal ref struct LineReader(FileReader reader, LineStart start, long end)
{
    private const int WindowBytes = 1 << 16;
    private const int LongestQuote = 60;

    private ReadOnlySpan<byte> window;
    private LineStart next = start;

    /// <summary>Starts small, for callers that want a few lines.</summary>
    private int windowBytes = 256;

    /// <summary>From the start of the file.</summary>
    public LineReader(FileReader reader)
        : this(reader, new LineStart(ByteOrderMarkLength(reader), 1), reader.File.Length) { }

    /// <summary>The current line without its ending; valid until the next move.</summary>
    public ReadOnlySpan<byte> Line { get; private set; }

    /// <summary>The current line, its ending and some of what follows, for loads of several bytes at once.</summary>
    public ReadOnlySpan<byte> LineAndMore { get; private set; }

    public LineStart Start { get; private set; }

    public readonly LineStart Next => next;

    /// <summary>Whether the file stops in this line, with no line ending.</summary>
    public readonly bool IsUnfinished => next.Offset == Start.Offset + Line.Length;

    /// <summary>Where the first line after <paramref name="offset"/> starts, or the end of the file.</summary>
    public static long StartAfter(FileReader reader, long offset, RunContext run)
    {
        for (; offset < reader.File.Length; offset += 1024)
        {
            run.ThrowIfCancelled();
            int ending = reader.ReadUpTo(offset, 1024).IndexOfAny((byte)'\n', (byte)'\r');
            if (ending >= 0)
            {
                bool isCrLf = reader.ReadUpTo(offset + ending, 2).SequenceEqual("\r\n"u8);
                return offset + ending + (isCrLf ? 2 : 1);
            }
        }

        return reader.File.Length;
    }

    /// <summary>UTF-8 where it is valid, and otherwise the Western Windows code page.</summary>
    public static string Decode(ReadOnlySpan<byte> text) =>
        (Utf8.IsValid(text) ? Encoding.UTF8 : CodePagesEncodingProvider.Instance.GetEncoding(1252)!).GetString(text);

    /// <summary>A piece of a file for a message: short, and with no control characters.</summary>
    public static string Quote(ReadOnlySpan<byte> text)
    {
        string start = Decode(text[..Math.Min(text.Length, LongestQuote)]);
        string printable = string.Concat(start.Select(letter => char.IsControl(letter) ? ' ' : letter));
        return text.Length > LongestQuote ? $"'{printable}...'" : $"'{printable}'";
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool MoveNext()
    {
        if (next.Offset >= end)
            return false;
        int length = EndingIn(window);
        if (length < 0 || length == window.Length - 1)
            length = Refill();
        int endingBytes = length + 1 < window.Length && window[length] == '\r' && window[length + 1] == '\n' ? 2 : 1;
        int taken = Math.Min(window.Length, length + endingBytes);
        Line = window[..length];
        LineAndMore = window;
        window = window[taken..];
        Start = next;
        next = new LineStart(next.Offset + taken, next.Number + 1);
        return true;
    }

    /// <summary>The trimmed text in fixed columns, from 0; empty past the end of the line.</summary>
    public readonly ReadOnlySpan<byte> Field(int from, int to)
    {
        var field = Line[Math.Min(from, Line.Length)..Math.Min(to, Line.Length)];
        return field[Ascii.Trim(field)];
    }

    public readonly string Text(int from, int to) => Decode(Field(from, to));

    public readonly EmmaException Damaged(string fault) => reader.File.Damaged($"line {Start.Number}", fault);

    private static int ByteOrderMarkLength(FileReader reader) =>
        reader.ReadUpTo(0, 3).SequenceEqual(Encoding.UTF8.Preamble) ? 3 : 0;

    /// <summary>Most lines are so short that a call to IndexOfAny would cost more than its search.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int EndingIn(ReadOnlySpan<byte> text)
    {
        if (text.Length >= 64)
        {
            ulong endings =
                Endings(text) | (Endings(text[16..]) << 16) | (Endings(text[32..]) << 32) | (Endings(text[48..]) << 48);
            if (endings != 0)
                return BitOperations.TrailingZeroCount(endings);
        }

        return text.IndexOfAny((byte)'\n', (byte)'\r');

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static ulong Endings(ReadOnlySpan<byte> sixteen)
        {
            var bytes = Vector128.Create(sixteen);
            return (
                Vector128.Equals(bytes, Vector128.Create((byte)'\n'))
                | Vector128.Equals(bytes, Vector128.Create((byte)'\r'))
            ).ExtractMostSignificantBits();
        }
    }

    /// <summary>
    /// Moves the window so that it holds the next line and its whole ending, and gives the line's length.
    /// </summary>
    private int Refill()
    {
        windowBytes = Math.Min(4 * windowBytes, WindowBytes);
        for (int size = windowBytes; ; size = Math.Min(4 * size, ReadLimits.LineBytes))
        {
            window = reader.Read(next.Offset, (int)Math.Min(size, end - next.Offset));
            int length = window.IndexOfAny((byte)'\n', (byte)'\r');
            if (next.Offset + window.Length == end)
                return length < 0 ? window.Length : length;
            if (length >= 0 && length < window.Length - 1)
                return length;
            if (size == ReadLimits.LineBytes)
            {
                throw EmmaException.Limit(
                    "TooLarge",
                    $"The line at byte {next.Offset:N0} of '{reader.File}' is longer than the limit of "
                        + $"{Phrase.Bytes(size)}. The file may not be text."
                );
            }
        }
    }
}
