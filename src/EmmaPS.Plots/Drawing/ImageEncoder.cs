using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using System.Xml.Linq;
using SkiaSharp;

namespace EmmaPS.Plots;

internal static class ImageEncoder
{
    /// <summary>Pixels per point: 300 dpi or more at the width of a journal's column.</summary>
    private const float PngScale = 3;

    /// <summary>Verdana has nearly the widths of the embedded font.</summary>
    private const string FontFamilies = "DejaVu Sans, Verdana, Arial, sans-serif";

    public static byte[] Encode(FigureLayout layout, FigureRequest request, RunContext run)
    {
        var natural = layout.NaturalSize;
        float? askedScale = new[] { request.Width / natural.Width, request.Height / natural.Height }.Min();
        float usualScale = request.Format == ImageFormat.Png ? PngScale : 1;
        float scale = askedScale ?? usualScale;
        var pixels = new SKSizeI(
            request.Width ?? (int)MathF.Ceiling(natural.Width * scale),
            request.Height ?? (int)MathF.Ceiling(natural.Height * scale)
        );
        var page = new SKSize(pixels.Width / scale, pixels.Height / scale);
        string remarks = string.Join(' ', layout.Remarks);
        run.Note($"The image is {pixels.Width} × {pixels.Height} pixels. {remarks}".TrimEnd());
        void Draw(SKCanvas canvas)
        {
            using var white = new SKPaint { Color = SKColors.White };
            canvas.DrawRect(0, 0, page.Width + 1, page.Height + 1, white);
            layout.Draw(canvas, page, run);
        }

        return request.Format == ImageFormat.Png ? Png(pixels, scale, Draw) : Svg(pixels, page, Draw);
    }

    private static byte[] Png(SKSizeI pixels, float scale, Action<SKCanvas> draw)
    {
        MemoryBudget.Require(
            4.0 * pixels.Width * pixels.Height,
            $"An image of {pixels.Width} × {pixels.Height} pixels",
            "Use a smaller -Width or -Height, or SVG."
        );
        using var surface = SKSurface.Create(
            new SKImageInfo(pixels.Width, pixels.Height, SKColorType.Rgba8888, SKAlphaType.Opaque)
        )
            ?? throw EmmaException.Limit(
                "TooLarge",
                $"An image of {pixels.Width} × {pixels.Height} pixels is too large. "
                    + "Use a smaller -Width or -Height, or SVG."
            );
        surface.Canvas.Scale(scale);
        draw(surface.Canvas);
        using var pixmap = surface.PeekPixels();
        using var data = pixmap.Encode(new SKPngEncoderOptions(SKPngEncoderFilterFlags.Up, 6))!;
        return data.ToArray();
    }

    private static byte[] Svg(SKSizeI pixels, SKSize page, Action<SKCanvas> draw)
    {
        using var stream = new MemoryStream();
        using (var canvas = SKSvgCanvas.Create(SKRect.Create(page), stream))
            draw(canvas);
        stream.Position = 0;
        var svg = XElement.Load(stream);
        svg.SetAttributeValue("width", pixels.Width);
        svg.SetAttributeValue("height", pixels.Height);
        svg.SetAttributeValue("viewBox", $"0 0 {page.Width:0.##} {page.Height:0.##}");
        foreach (var text in svg.Descendants(svg.Name.Namespace + "text"))
            MakePortable(text);
        NameClips(svg);
        return Encoding.UTF8.GetBytes(svg + "\n");
    }

    /// <summary>
    /// Skia places every glyph. One start and a length keep the text editable, and as wide in any other font.
    /// </summary>
    private static void MakePortable(XElement text)
    {
        text.Value = text.Value.Trim();
        foreach (string coordinate in new[] { "x", "y" })
            text.SetAttributeValue(coordinate, text.Attribute(coordinate)!.Value.Split(',')[0]);
        text.SetAttributeValue("font-family", FontFamilies);
        float size = float.Parse(text.Attribute("font-size")!.Value, CultureInfo.InvariantCulture);
        float width = Lettering.Width(text.Value, size);
        text.SetAttributeValue("textLength", $"{width:0.##}");

        text.SetAttributeValue("lengthAdjust", "spacingAndGlyphs");
    }

    /// <summary>
    /// Skia numbers clips through the life of the process. Naming them by their shape makes a figure repeat byte for
    /// byte, and lets several stand in one page.
    /// </summary>
    private static void NameClips(XElement svg)
    {
        Dictionary<string, string> renamed = [];
        foreach (var clip in svg.Descendants(svg.Name.Namespace + "clipPath").ToList())
        {
            byte[] shape = Encoding.UTF8.GetBytes(string.Concat(clip.Nodes()));
            string name = "clip" + Convert.ToHexString(SHA256.HashData(shape), 0, 6);

            if (renamed.ContainsValue($"url(#{name})"))
                clip.Remove();
            renamed[$"url(#{clip.Attribute("id")!.Value})"] = $"url(#{name})";
            clip.SetAttributeValue("id", name);
        }

        foreach (var use in svg.Descendants().Attributes("clip-path"))
            use.Value = renamed[use.Value];
    }
}
