using System.Net;
using System.Text;

namespace EmmaPS.Plots;

/// <summary>
/// One cell of a table: text, a muted addition such as an interval, and the style class or the colour that marks it.
/// </summary>
internal sealed record Cell(string Text, string? Aside = null, string Style = "", string? Swatch = null)
{
    public static implicit operator Cell(string text) => new(text);
}

/// <summary>
/// A page that needs no other file. All text is escaped here, and the page's policy forbids scripts and requests.
/// </summary>
internal sealed class HtmlPage(string title)
{
    private readonly StringBuilder body = new();

    public void Text(string tag, string text, string style = "") =>
        body.Append(Element(tag, Escape(text), style)).Append('\n');

    public void Text(string tag, Cell cell) => body.Append(Element(tag, Content(cell), cell.Style)).Append('\n');

    public void Group(string tag, string style, Action content)
    {
        body.Append(Opening(tag, style)).Append('\n');
        content();
        body.Append("</" + tag + ">\n");
    }

    /// <summary>A heading takes the style of the cells below it.</summary>
    public void Table(string[] headings, IEnumerable<Cell[]> rows, string style = "")
    {
        var all = rows.ToList();
        if (all.Count == 0)
            return;
        var headingCells = headings.Select((heading, column) => Element("th", Escape(heading), all[0][column].Style));
        string head = headings.Length == 0 ? "" : Element("thead", Element("tr", string.Concat(headingCells)));
        static string Row(Cell[] cells) =>
            Element("tr", string.Concat(cells.Select(cell => Element("td", Content(cell), cell.Style))));
        string table = Element("table", head + string.Join('\n', all.Select(Row)), style);
        body.Append(Element("div", table, "scroll")).Append('\n');
    }

    /// <summary>As an image, an SVG is inert and cannot clash with the page.</summary>
    public void Image(byte[] svg, string description) =>
        body.Append(
            "<img alt=\""
                + Escape(description)
                + "\" src=\"data:image/svg+xml;base64,"
                + Convert.ToBase64String(svg)
                + "\">\n"
        );

    /// <summary>A link that saves a file which the page itself holds.</summary>
    public void Download(string text, string fileName, string mediaType, byte[] content)
    {
        string address = $"data:{mediaType};base64,{Convert.ToBase64String(content)}";
        string link = $"<a download=\"{Escape(fileName)}\" href=\"{address}\">{Escape(text)}</a>\n";
        body.Append(link);
    }

    public override string ToString()
    {
        using var styles = new StreamReader(typeof(HtmlPage).Assembly.GetManifestResourceStream("Report.css")!);
        return $"""
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
            <link rel="icon" href="data:,">
            <title>{Escape(title)}</title>
            <style>
            {styles.ReadToEnd()}</style>
            </head>
            <body>
            {body}</body>
            </html>

            """;
    }

    private static string Content(Cell cell)
    {
        string swatch = cell.Swatch is null
            ? ""
            : $"<span class=\"swatch\" style=\"background:{Escape(cell.Swatch)}\"></span>";
        string aside = cell.Aside is null ? "" : " " + Element("small", Escape(cell.Aside));
        return swatch + Escape(cell.Text) + aside;
    }

    private static string Escape(string text) => WebUtility.HtmlEncode(text);

    private static string Opening(string tag, string style) =>
        style.Length == 0 ? $"<{tag}>" : $"<{tag} class=\"{style}\">";

    private static string Element(string tag, string markup, string style = "") =>
        $"{Opening(tag, style)}{markup}</{tag}>";
}
