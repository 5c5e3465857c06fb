using System.Text;

namespace EmmaPS;

/// <summary>
/// Walks the words of a CIF file. They are divided by white space, and may be quoted, or stand between two lines that
/// start with a semicolon. A # starts a comment.
/// </summary>
internal ref struct CifTokens(LineReader start)
{
    private LineReader lines = start;
    private ReadOnlySpan<byte> rest;
    private bool isQuoted;

    /// <summary>
    /// Valid until the next move. It is empty for a text of several lines, since none of those is needed.
    /// </summary>
    public ReadOnlySpan<byte> Current { get; private set; }

    /// <summary>Whether the file has ended.</summary>
    public bool IsDone { get; private set; }

    public bool StartsLine { get; private set; }

    public readonly LineStart LineStart => lines.Start;

    /// <summary>Such as _atom_site.Cartn_x.</summary>
    public readonly bool IsName => !isQuoted && Current is [(byte)'_', ..];

    public readonly bool IsLoop => StartsWith("loop_"u8);

    public readonly bool IsBlock => StartsWith("data_"u8);

    public readonly bool IsValue => !IsDone && !IsName && !IsLoop && !IsBlock;

    /// <summary>Empty for the marks of a value that is unknown or does not apply.</summary>
    public readonly string Text => !isQuoted && Current is [(byte)'.' or (byte)'?'] ? "" : LineReader.Decode(Current);

    public bool MoveNext()
    {
        StartsLine = false;
        rest = rest.TrimStart(" \t"u8);
        while (rest is [] or [(byte)'#', ..])
        {
            if (!lines.MoveNext())
            {
                IsDone = true;
                Current = [];
                return false;
            }

            StartsLine = true;
            if (lines.Line is [(byte)';', ..])
                return SkipLongText();
            rest = lines.Line.TrimStart(" \t"u8);
        }

        isQuoted = rest[0] is (byte)'\'' or (byte)'"';
        int end = isQuoted ? ClosingQuote() + 1 : rest.IndexOfAny((byte)' ', (byte)'\t');
        var word = end > 0 ? rest[..end] : rest;
        rest = rest[word.Length..];
        Current = isQuoted && end > 0 ? word[1..^1] : word;
        return true;
    }

    public readonly double Number()
    {
        // A measured number may carry its uncertainty, as in 63.15(2).
        int bracket = Current.IndexOf((byte)'(');
        var digits = bracket < 0 ? Current : Current[..bracket];
        return NumberText.TryParse(digits, out double value) && double.IsFinite(value)
            ? value
            : throw Damaged($"{LineReader.Quote(Current)} stands where a number should");
    }

    public readonly EmmaException Damaged(string fault) => lines.Damaged(fault);

    private readonly bool StartsWith(ReadOnlySpan<byte> keyword) =>
        !isQuoted && Current.Length >= keyword.Length && Ascii.EqualsIgnoreCase(Current[..keyword.Length], keyword);

    /// <summary>
    /// A quote closes only before white space, so that "O5'" and 'O5'' are both O5'. -1 if none does.
    /// </summary>
    private readonly int ClosingQuote()
    {
        for (int i = 1; i < rest.Length; i++)
        {
            if (rest[i] == rest[0] && (i + 1 == rest.Length || rest[i + 1] is (byte)' ' or (byte)'\t'))
                return i;
        }

        return -1;
    }

    private bool SkipLongText()
    {
        long first = lines.Start.Number;
        while (lines.MoveNext())
        {
            if (lines.Line is not [(byte)';', ..])
                continue;
            rest = lines.Line[1..];
            Current = [];
            isQuoted = true;
            StartsLine = false;
            return true;
        }

        throw Damaged($"the text that starts on line {first} has no end");
    }
}
