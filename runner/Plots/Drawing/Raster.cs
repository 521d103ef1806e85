using ScottPlot;
using Sidelobe.Core;
using SkiaSharp;

namespace Sidelobe.Plots.Drawing;

/// <summary>
/// The cells of a surface in viridis. ScottPlot's heat map cannot place a single row, and leaves it to the viewer of
/// an SVG file to enlarge the cells, which most do by blurring them.
/// </summary>
internal sealed class Raster(Surface surface, Level level) : IPlottable, IHasColorAxis
{
    private const int LeastPixels = 1000;

    public bool IsVisible { get; set; } = true;

    public IAxes Axes { get; set; } = new Axes();

    public IEnumerable<LegendItem> LegendItems => LegendItem.None;

    public IColormap Colormap { get; } = new ScottPlot.Colormaps.Viridis();

    public ScottPlot.Range GetRange() => new(level.Least, level.Greatest);

    public AxisLimits GetAxisLimits() =>
        new(surface.X.Edge(0), surface.X.Edge(surface.X.Count), surface.Y.Edge(0), surface.Y.Edge(surface.Y.Count));

    public void Render(RenderPack rp)
    {
        var (columns, rows) = (surface.X.Count, surface.Y.Count);
        using var cells = new SKBitmap(columns, rows, isOpaque: true);
        for (var y = 0; y < rows; y++)
        {
            for (var x = 0; x < columns; x++)
            {
                var share = (level.Of(surface[x, y]) - level.Least) / (level.Greatest - level.Least);
                cells.SetPixel(x, rows - 1 - y, Colormap.GetColor(share).ToSKColor());
            }
        }

        var sharp = new SKSamplingOptions(SKFilterMode.Nearest);
        using var large = cells.Resize(new SKSizeI(Enlarge(columns), Enlarge(rows)), sharp);
        using var image = SKImage.FromBitmap(large);
        rp.Canvas.DrawImage(image, Axes.GetPixelRect(GetAxisLimits().Rect).ToSKRect(), sharp);
    }

    private static int Enlarge(int cells) => cells * ((LeastPixels + cells - 1) / cells);
}
