using System.Reflection.PortableExecutable;
using System.Text;
using SkiaSharp;

namespace Sidelobe.Plots.Drawing;

/// <summary>The one font of every picture. It travels in this assembly, so the machine needs none.</summary>
internal static class Typeface
{
    public static SKTypeface Inter { get; } = Load("/Assets/Inter-Regular.ttf");

    /// <summary>More of the text than any label holds, with "?" for each character that the font lacks.</summary>
    public static string Drawable(string text)
    {
        using var font = new SKFont(Inter);
        return string.Concat(text.EnumerateRunes().Take(1000).Select(rune =>
            Rune.IsControl(rune) || !font.ContainsGlyph(rune.Value) ? "?" : rune.ToString()));
    }

    // The package's assembly is read, not loaded: Orleans would scan it, and fail on the toolkit that it refers to.
    // Its one resource is a length, an index (length, version, count, then name, offset and size), and the files.
    private static SKTypeface Load(string name)
    {
        using var package = new PEReader(typeof(Typeface).Assembly.GetManifestResourceStream("Inter.dll")!);
        var resources = package.PEHeaders.CorHeader!.ResourcesDirectory;
        var resource = package.GetSectionData(resources.RelativeVirtualAddress)
            .GetContent(sizeof(int), resources.Size - sizeof(int));
        using var reader = new BinaryReader(new MemoryStream([.. resource]));
        var data = sizeof(int) + reader.ReadInt32();
        reader.BaseStream.Position += sizeof(int);
        for (var left = reader.ReadInt32(); left > 0; left--)
        {
            var (entry, offset, size) = (reader.ReadString(), reader.ReadInt32(), reader.ReadInt32());
            if (entry == name)
            {
                reader.BaseStream.Position = data + offset;
                using var bytes = SKData.CreateCopy(reader.ReadBytes(size));
                return SKTypeface.FromData(bytes);
            }
        }

        throw new InvalidOperationException($"The font package has no {name}.");
    }
}
