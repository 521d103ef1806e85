using System.Globalization;
using System.Xml.Linq;
using SkiaSharp;

namespace Sidelobe.Plots.Drawing;

/// <summary>Makes Skia's SVG look the same in every viewer.</summary>
internal static class Svg
{
    private static readonly XNamespace Name = "http://www.w3.org/2000/svg";

    public static string Finish(Stream drawn, string title)
    {
        var root = XDocument.Load(drawn).Root!;
        root.SetAttributeValue("viewBox", $"0 0 {root.Attribute("width")!.Value} {root.Attribute("height")!.Value}");
        root.SetAttributeValue("role", "img");
        root.AddFirst(new XElement(Name + "title", title));
        foreach (var text in root.Descendants(Name + "text").ToList())
        {
            text.ReplaceWith(Outline(text));
        }

        // Smoothing would smear a peak of one cell into its neighbours.
        foreach (var image in root.Descendants(Name + "image"))
        {
            image.SetAttributeValue("image-rendering", "optimizeSpeed");
        }

        return $"{root}\n";
    }

    // The reader's machine may lack the font. The words stay in the file as the outline's label.
    private static XElement Outline(XElement text)
    {
        float First(string attribute) =>
            float.Parse(text.Attribute(attribute)!.Value.Split(',')[0], CultureInfo.InvariantCulture);

        var words = text.Value.Trim();
        using var font = new SKFont(Typeface.Inter, First("font-size")) { Subpixel = true };
        using var path = font.GetTextPath(words, new SKPoint(First("x"), First("y")));
        return new XElement(
            Name + "path",
            new XAttribute("aria-label", words),
            text.Attribute("transform"),
            text.Attribute("fill"),
            new XAttribute("d", path.ToSvgPathData()));
    }
}
