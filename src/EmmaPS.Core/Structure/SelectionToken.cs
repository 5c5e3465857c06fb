using System.Globalization;
using System.Text.RegularExpressions;

namespace EmmaPS;

/// <summary>A word, quoted text or symbol of an atom selection. The last token of a selection is empty.</summary>
/// <param name="Quote">The mark that it stands between, if any.</param>
internal readonly partial record struct SelectionToken(string Text, int Position, char? Quote = null)
{
    public bool IsQuoted => Quote is not null;

    /// <summary>Null unless the text is a finite number.</summary>
    public double? Number =>
        double.TryParse(Text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
        && double.IsFinite(number)
            ? number
            : null;

    public bool IsEnd => !IsQuoted && Text.Length == 0;

    /// <summary>
    /// The text as a keyword or operator: in lower case, and a symbol where there is also a word for it.
    /// </summary>
    public string Keyword => IsQuoted ? "'" : KeywordOf(Text);

    public bool IsComparison => Keyword is "==" or "!=" or "<" or "<=" or ">" or ">=";

    public bool IsValue =>
        !IsEnd && !IsComparison && Keyword is not ("&&" or "||" or "!" or "(" or ")" or "=~" or "to");

    /// <summary>Commas count as spaces. A quote inside a word is part of it, as in the sugar atom C1'.</summary>
    public static List<SelectionToken> Split(string selection)
    {
        List<SelectionToken> tokens = [];
        foreach (Match match in Pattern().Matches(selection))
        {
            var quoted = match.Groups["quoted"];
            var token = quoted.Success
                ? new SelectionToken(quoted.Value, match.Index, match.Value[0])
                : new SelectionToken(match.Value, match.Index);
            if (token is { IsQuoted: false, Text: "'" or "\"" })
                throw token.Error(selection, "this quote is never closed");
            tokens.Add(token);
        }

        return [.. tokens, new SelectionToken("", selection.Length)];
    }

    /// <summary>The error for a fault at this token, which quotes the selection up to it.</summary>
    public EmmaException Error(string selection, string problem)
    {
        // Characters on each side: a selection may list thousands of atoms.
        const int Shown = 60;
        int start = Math.Max(0, Position - Shown);
        int end = Math.Min(selection.Length, Position + Shown);
        string before = (start > 0 ? "..." : "") + selection[start..Position];
        string after = selection[Position..end] + (end < selection.Length ? "..." : "");
        return EmmaException.Argument(
            "InvalidSelection",
            $"Cannot read the selection at character {Position + 1} ({before}>>>{after}): {problem}."
        );
    }

    /// <summary>The words for comparisons count only in lower case, since NE is the name of an atom.</summary>
    private static string KeywordOf(string text) =>
        text switch
        {
            "eq" => "==",
            "ne" => "!=",
            "lt" => "<",
            "le" => "<=",
            "gt" => ">",
            "ge" => ">=",
            _ => SymbolFor(text.ToLowerInvariant()),
        };

    private static string SymbolFor(string word) =>
        word switch
        {
            "and" or "&" => "&&",
            "or" or "|" => "||",
            "not" => "!",
            "=" => "==",
            _ => word,
        };

    [GeneratedRegex("""'(?<quoted>[^']*)'|"(?<quoted>[^"]*)"|&&|\|\||=~|[<>=!]=|[()<>=!&|'"]|[^\s,()<>=!&|]+""")]
    private static partial Regex Pattern();
}
