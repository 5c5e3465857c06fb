using System.Runtime.CompilerServices;
using System.Text;

namespace EmmaPS;

/// <summary>How the lines of a table divide into cells, and how its numbers are written.</summary>
/// <param name="Delimiter">A space stands for any run of spaces and tabs.</param>
/// <param name="IsStated">
/// Whether the user gave the decimal separator, so that the other mark can only group thousands.
/// </param>
internal sealed record TextDialect(byte Delimiter, byte Point, bool IsStated)
{
    /// <summary>Spaces, the DOS end-of-file mark, and what a spreadsheet leaves of an empty row.</summary>
    private static ReadOnlySpan<byte> Filler => " \t\f\x1A,;|\""u8;

    /// <summary>False for empty rows and comments.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool HasContent(ReadOnlySpan<byte> line)
    {
        int at = SkipSpaces(line, 0);

        // Most rows start with a minus, a point or a digit. In ASCII only the slash lies among those.
        return (at < line.Length && (uint)(line[at] - '-') <= '9' - '-' && line[at] != '/') || HasOtherContent(line);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int SkipSpaces(ReadOnlySpan<byte> text, int at)
    {
        while ((uint)at < (uint)text.Length && text[at] == ' ')
            at++;
        return at;
    }

    /// <summary>Without spaces, no-break spaces and byte order marks at either end.</summary>
    public static ReadOnlySpan<byte> Trim(ReadOnlySpan<byte> text)
    {
        for (int before = -1; before != text.Length; )
        {
            before = text.Length;
            text = text[Ascii.Trim(text)];
            if (text.StartsWith("\u00A0"u8))
                text = text[2..];
            if (text.StartsWith("\uFEFF"u8))
                text = text[3..];
            if (text.EndsWith("\u00A0"u8))
                text = text[..^2];
        }

        return text;
    }

    /// <summary>
    /// Takes the next cell from <paramref name="rest"/>, without its quotes. False at the line's end or at a comment.
    /// </summary>
    public static bool TryTakeCell(scoped ref ReadOnlySpan<byte> rest, byte delimiter, out ReadOnlySpan<byte> cell)
    {
        cell = default;
        rest = rest.TrimStart(delimiter == '\t' ? " "u8 : " \t\x1A"u8);
        if (rest is [] or [(byte)'#', ..])
            return false;
        int quoted = QuotedLength(rest);
        int length =
            delimiter == ' ' ? rest[quoted..].IndexOfAny(" \t#"u8) : rest[quoted..].IndexOfAny(delimiter, (byte)'#');
        length = length < 0 ? rest.Length : quoted + length;
        cell = Trim(rest[..length]);
        if (quoted > 0 && cell.Length == quoted)
            cell = Trim(cell[1..^1]);
        bool endsAtDelimiter = length < rest.Length && rest[length] != '#';
        rest = rest[(endsAtDelimiter ? length + 1 : length)..];
        return true;
    }

    /// <summary>The cells of a line as text, without the empty ones at its end.</summary>
    public static List<string> Cells(ReadOnlySpan<byte> line, byte delimiter)
    {
        List<string> cells = [];
        while (TryTakeCell(ref line, delimiter, out var cell))
            cells.Add(LineReader.Decode(cell).Replace("\"\"", "\"", StringComparison.Ordinal));
        return cells[..(cells.FindLastIndex(cell => cell.Length > 0) + 1)];
    }

    public bool TryParse(ReadOnlySpan<byte> cell, out double value) =>
        NumberText.TryParse(cell, out value, Point) || NumberText.TryParseGrouped(cell, Point, IsStated, out value);

    private static bool HasOtherContent(ReadOnlySpan<byte> line)
    {
        var text = Trim(line).TrimStart(Filler);
        bool isComment = text is [(byte)'#' or (byte)'@' or (byte)'%' or (byte)'!', ..] or [(byte)'/', (byte)'/', ..];
        bool endsSeries = text is [(byte)'&'];
        if (text.IsEmpty || isComment || endsSeries)
            return IsSpreadsheetError(line.TrimStart(Filler));
        return true;
    }

    /// <summary>A failed formula starts like a comment, but its row must not be passed over.</summary>
    private static bool IsSpreadsheetError(ReadOnlySpan<byte> text) =>
        text.StartsWith("#N/A"u8)
        || text.StartsWith("#DIV/0!"u8)
        || text.StartsWith("#VALUE!"u8)
        || text.StartsWith("#NUM!"u8)
        || text.StartsWith("#REF!"u8)
        || text.StartsWith("#NAME?"u8);

    /// <summary>
    /// The length of a quoted text at the start, in which a doubled quote stands for one; 0 if there is none.
    /// </summary>
    private static int QuotedLength(ReadOnlySpan<byte> text)
    {
        if (text[0] != '"')
            return 0;
        for (int at = 1; at < text.Length; at++)
        {
            if (text[at] != '"')
                continue;
            at++;
            if (at == text.Length || text[at] != '"')
                return at;
        }

        return 0;
    }
}
