namespace EmmaPS;

/// <summary>Keeps users' names from running as formulas when a CSV file is opened.</summary>
internal static class SpreadsheetText
{
    /// <summary>
    /// The text, after an underscore if a spreadsheet would take it for a formula; full-width signs count too.
    /// </summary>
    public static string Inert(string text) =>
        text.TrimStart() is ['=' or '+' or '-' or '@' or '\uFF1D' or '\uFF0B' or '\uFF0D' or '\uFF20', ..]
            ? $"_{text}"
            : text;
}
