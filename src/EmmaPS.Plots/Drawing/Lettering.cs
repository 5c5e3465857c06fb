using System.Text;
using ScottPlot;
using SkiaSharp;

namespace EmmaPS.Plots;

/// <summary>Text in the embedded font, so that no figure depends on the fonts of the machine.</summary>
internal static class Lettering
{
    /// <summary>In points, for the titles of axes and charts.</summary>
    public const float Normal = 13;

    /// <summary>For tick labels, legends and notes.</summary>
    public const float Small = 11;

    /// <summary>For the title of the figure.</summary>
    public const float Large = 15;

    private static readonly Lazy<SKTypeface> Embedded = new(() =>
    {
        using var stream = typeof(Lettering).Assembly.GetManifestResourceStream("DejaVuSans.ttf")!;
        var typeface = SKTypeface.FromData(SKData.Create(stream));
        Fonts.DefaultFontStyle = typeface;
        return typeface;
    });

    public static SKTypeface Load() => Embedded.Value;

    public static float Width(string text, float size)
    {
        using var font = FontOf(size);
        return font.MeasureText(Printable(text));
    }

    /// <summary>
    /// The text on one line no wider than <paramref name="width"/>. It is cut in the middle, since names differ at
    /// their ends.
    /// </summary>
    public static string Fit(string text, float size, float width)
    {
        text = Printable(text);
        string fitted = text;
        for (int half = Math.Min(text.Length / 2, 200); half >= 0 && Width(fitted, size) > width; half--)
            fitted = Printable($"{text[..half]}…{text[^half..]}");
        return fitted;
    }

    public static List<string> Wrap(string text, float size, float width)
    {
        List<string> lines = [];
        foreach (string word in Printable(text).Split(' ', StringSplitOptions.RemoveEmptyEntries))
        {
            if (lines.Count > 0 && Width($"{lines[^1]} {word}", size) <= width)
                lines[^1] += $" {word}";
            else
                lines.Add(Fit(word, size, width));
        }

        return lines;
    }

    /// <summary>Draws one line whose digits are centred on the height of <paramref name="at"/>.</summary>
    public static void Write(
        this SKCanvas canvas,
        string text,
        SKPoint at,
        float size,
        SKTextAlign align = SKTextAlign.Center,
        Color? color = null,
        bool upwards = false
    )
    {
        using var font = FontOf(size);
        using var paint = new SKPaint { Color = (color ?? Palette.Ink).ToSKColor(), IsAntialias = true };
        canvas.Save();
        canvas.Translate(at);
        if (upwards)
            canvas.RotateDegrees(-90);
        canvas.DrawText(Printable(text), 0, 0.36f * size, align, font, paint);
        canvas.Restore();
    }

    public static SKRect BoxOf(string text, SKPoint center, float size)
    {
        float half = Width(text, size) / 2 + 2;
        return new SKRect(center.X - half, center.Y - 0.6f * size, center.X + half, center.Y + 0.6f * size);
    }

    private static SKFont FontOf(float size) =>
        new(Load(), size)
        {
            Subpixel = true,
            LinearMetrics = true,
            Hinting = SKFontHinting.None,
        };

    /// <summary>Control characters become spaces, and those that the font lacks the replacement character.</summary>
    private static string Printable(string text) => string.Concat(text.EnumerateRunes().Select(Printable));

    private static Rune Printable(Rune rune)
    {
        if (Rune.IsControl(rune))
            return new Rune(' ');
        return rune.IsAscii || Load().ContainsGlyph(rune.Value) ? rune : Rune.ReplacementChar;
    }
}
