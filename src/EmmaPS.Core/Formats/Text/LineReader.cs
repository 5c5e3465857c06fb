using System.Runtime.CompilerServices;
using System.Text;
using System.Text.Unicode;

namespace EmmaPS;

/// <summary>Where a line starts: its byte offset, and its number from 1.</summary>
internal readonly record struct LineStart(long Offset, long Number);

/// <summary>Walks the lines of UTF-8 or single-byte text, which may end in LF, CRLF or CR.</summary>
internal ref struct LineReader(FileReader reader, LineStart start, long end)
{
    private const int WindowBytes = 1 << 16;

    private ReadOnlySpan<byte> window;
    private LineStart next = start;

    /// <summary>From the start of the file.</summary>
    public LineReader(FileReader reader) : this(reader, new LineStart(reader.ReadUpTo(0, 3).SequenceEqual(Encoding.UTF8.Preamble) ? 3 : 0, 1), reader.File.Length)
    {
    }

    /// <summary>The current line without its ending; valid until the next move.</summary>
    public ReadOnlySpan<byte> Line { get; private set; }

    public LineStart Start { get; private set; }

    public readonly LineStart Next => next;

    /// <summary>Whether the file stops in this line, with no line ending.</summary>
    public readonly bool IsUnfinished => next.Offset == Start.Offset + Line.Length;

    /// <summary>UTF-8 where it is valid, and otherwise the Western Windows code page.</summary>
    public static string Decode(ReadOnlySpan<byte> text) =>
        (Utf8.IsValid(text) ? Encoding.UTF8 : CodePagesEncodingProvider.Instance.GetEncoding(1252)!).GetString(text);

    /// <summary>A piece of a file for a message: short, and with no control characters.</summary>
    public static string Quote(ReadOnlySpan<byte> text) =>
        $"'{string.Concat(Decode(text[..Math.Min(text.Length, 60)]).Select(letter => char.IsControl(letter) ? ' ' : letter))}{(text.Length > 60 ? "..." : "")}'";

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool MoveNext()
    {
        if (next.Offset >= end) return false;
        int length = window.IndexOfAny((byte)'\n', (byte)'\r');
        if (length < 0 || length == window.Length - 1) length = Refill();
        int taken = Math.Min(window.Length, length + (window[length..].StartsWith("\r\n"u8) ? 2 : 1));
        Line = window[..length];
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

    /// <summary>Moves the window so that it holds the next line and its whole ending, and gives the line's length.</summary>
    private int Refill()
    {
        for (int size = WindowBytes; ; size = Math.Min(4 * size, ReadLimits.LineBytes))
        {
            window = reader.Read(next.Offset, (int)Math.Min(size, end - next.Offset));
            int length = window.IndexOfAny((byte)'\n', (byte)'\r');
            if (next.Offset + window.Length == end) return length < 0 ? window.Length : length;
            if (length >= 0 && length < window.Length - 1) return length;
            if (size == ReadLimits.LineBytes)
                throw EmmaException.Limit("TooLarge", $"Line {next.Number} of '{reader.File}' is longer than the limit of {Phrase.Bytes(size)}. The file may not be text.");
        }
    }
}
