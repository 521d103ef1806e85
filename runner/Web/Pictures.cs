using Sidelobe.Core;
using Sidelobe.Plots;
using Sidelobe.Web.Hosting;
using Sidelobe.Web.Pages;

namespace Sidelobe.Web;

/// <summary>Chooses the picture of a record, and draws it.</summary>
internal static class Pictures
{
    public static readonly PlotKind[] Kinds =
        [PlotKind.Correlation, PlotKind.Ambiguity, PlotKind.Pairs, PlotKind.Spectrum];

    public static async Task<Reply> DrawAsync(
        Archive archive, string id, string file, Query query, CancellationToken cancel)
    {
        var record = await archive.RecordAsync(id, query, cancel);
        var options = await OptionsAsync(archive, record, query, cancel);
        var (format, type) = file == "plot.png" ? (PlotFormat.Png, "image/png") : (PlotFormat.Svg, "image/svg+xml");
        try
        {
            return new(type, Plotter.Draw(record, await archive.InputsAsync(record, cancel), options, format, cancel));
        }
        catch (BadInputException refusal)
        {
            throw new RefusalException(400, refusal.Message) { Command = RecordPicture.Command(record, options) };
        }
    }

    public static string NameOf(PlotKind kind) => $"{kind}".ToLowerInvariant();

    /// <summary>The picture that was asked for; by default, the one that shows the record's claim best.</summary>
    public static async Task<PlotOptions> OptionsAsync(
        Archive archive, Record record, Query query, CancellationToken cancel)
    {
        query.Allow(["kind", "db", "pair", "window", "narrow", .. Query.Routes]);
        var kind = query["kind"] is not null
            ? query.Choice("kind", Kinds, NameOf)
            : record switch
            {
                { Zone: [_, > 1] } => PlotKind.Ambiguity,
                { Zone: [] } when await IsSpectralAsync(archive, record, cancel) => PlotKind.Spectrum,
                _ => PlotKind.Correlation,
            };

        // Among all delays, a narrow zone would be a hairline.
        var close = kind == PlotKind.Correlation && record.Zone is [var delays, _] && 16L * delays < record.Length
            ? $"{Math.Max(16, 4 * delays)}"
            : null;
        return new PlotOptions(kind)
        {
            Decibels = query.IsSet("db"),
            Pair = query["pair"],
            Window = query["window"] ?? close,
            Size = query.IsSet("narrow") ? "400x440" : null,
        };
    }

    /// <summary>A set that cannot be loaded has no picture of any kind, and the picture itself says why.</summary>
    private static async Task<bool> IsSpectralAsync(Archive archive, Record record, CancellationToken cancel)
    {
        try
        {
            return record.Witness is { } witness
                ? witness.Bin is not null
                : Plotter.IsSpectral(record, await archive.InputsAsync(record, cancel));
        }
        catch (Exception fault) when (fault is BadInputException or RefusalException)
        {
            return false;
        }
    }
}
