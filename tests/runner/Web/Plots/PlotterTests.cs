using System.Xml.Linq;
using Sidelobe.Core;
using Sidelobe.Core.Sequences;
using Sidelobe.Plots;
using SkiaSharp;

namespace Sidelobe.Web.Tests.Plots;

public sealed class PlotterTests : IDisposable
{
    private readonly Scratch folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData(PlotKind.Correlation, "laz-c p=5", "Delay", "Magnitude", "claimed limit 5", "witness: 5 at delay 0")]
    [InlineData(PlotKind.Correlation, "laz-c p=5", "lower bound 4.10391: Ye-Zhou-Fan-Liu-Lei-Tang")]
    [InlineData(PlotKind.Ambiguity, "laz-c p=5", "Doppler (bins)", "zone |delay| < 4, |Doppler| < 5")]
    [InlineData(PlotKind.Ambiguity, "laz-c p=5", "witness: 5 at (0, 0)", "laz-c p=5")]
    [InlineData(PlotKind.Pairs, "laz-c p=5", "Sequence i", "Sequence j", "witness: 5 for i = 0, j = 1")]
    [InlineData(PlotKind.Pairs, "ccc p=2 m=[2]", "Code i")]
    [InlineData(PlotKind.Spectrum, "zaz-b N=5 K=4 P=1", "Frequency bin", "greatest among the DFTs of all 5 sequences")]
    [InlineData(PlotKind.Tightness, "laz-c p=3..13", "p", "Ratio to the bound", "peak")]
    [InlineData(PlotKind.Tightness, "zaz-b N=3..5 K=2,4 P=1", "N", "zero-zone, K=2", "zero-zone, K=4")]
    [InlineData(PlotKind.Tightness, "zaz-b N=3..4 K=2..9 P=1", "N", "zero-zone")]
    [InlineData(PlotKind.Tightness, "zcz-block p=2,3 m=[1],[2]", "p", "zero-zone, m=[1]", "zero-zone, m=[2]")]
    [InlineData(PlotKind.Tightness, "laz-c p=5", "Length")]
    public void A_picture_is_labelled(PlotKind kind, string subject, params string[] labels) =>
        Assert.Subset(Labels(Ask(subject), new(kind)), labels.ToHashSet());

    [Fact]
    public void Without_a_claim_the_peak_is_marked()
    {
        var request = Ask("zadoff-chu N=63 u=29");
        request.Wrap = Wrap.Aperiodic;
        var labels = Labels(request, new(PlotKind.Correlation) { Decibels = true });
        Assert.Contains("Magnitude (dB)", labels);
        Assert.Contains(labels, label => label.StartsWith("peak: 12.1134 at delay ", StringComparison.Ordinal));
    }

    [Fact]
    public void A_pair_is_drawn_under_the_first_claim_that_speaks_of_it()
    {
        var cross = new PlotOptions(PlotKind.Correlation) { Pair = "0,2" };
        Assert.Contains("claimed limit 2.64575", Labels(Ask("zadoff-chu-roots N=7"), cross));

        // These roots are only claimed to be perfect.
        var labels = Labels(Ask("zadoff-chu-roots N=63 roots=[25,29,34]"), cross);
        Assert.Contains("peak: 23.8118 at delay 0", labels);
        Assert.DoesNotContain(labels, label => label.StartsWith("zone", StringComparison.Ordinal));
    }

    [Fact]
    public void A_pair_that_the_claim_leaves_out_keeps_only_its_kind_of_sum()
    {
        var request = Ask("laz-c p=5");
        request.Claims = ["aperiodic-cross-peak(3) <= 9"];
        var labels = Labels(request, new(PlotKind.Correlation) { Pair = "1,1" });
        Assert.Contains("aperiodic auto-correlation of sequence 1", labels);
        Assert.DoesNotContain("claimed limit 9", labels);
        Assert.DoesNotContain("zone |delay| < 3", labels);
        Assert.Equal(1, Scene.Of(request, [], isSpectral: false).FirstPartner);
    }

    [Theory]
    [InlineData(PlotKind.Spectrum, "perfect", null, "about the DFT")]
    [InlineData(PlotKind.Ambiguity, "spectral-null(k > 2)", null, "needs a spectrum plot")]
    [InlineData(PlotKind.Spectrum, null, "3", "do not apply")]
    public void What_a_picture_cannot_show_is_refused(PlotKind kind, string? claim, string? zone, string message)
    {
        var request = Ask("laz-c p=5");
        (request.Claims, request.Zone) = (claim is null ? [] : [claim], zone);
        Assert.Contains(message, Assert.Throws<BadInputException>(() => Save(request, new(kind), "no.svg")).Message);
    }

    [Fact]
    public void A_floor_that_hides_zeros_is_named()
    {
        var options = new PlotOptions(PlotKind.Spectrum) { Decibels = true };
        Assert.Contains("0 dB is 21, floor at −40 dB", Labels(Ask("zaz-b N=5 K=4 P=1"), options));
        Assert.Contains("0 dB is 3", Labels(Ask("zadoff-chu N=9 u=1"), options));
    }

    [Fact]
    public void A_peak_that_was_measured_without_doppler_says_so()
    {
        var request = Ask("barker N=13");
        request.Wrap = Wrap.Aperiodic;
        Assert.Contains("peak at Doppler 0: 1 at (2, 0)", Labels(request, new(PlotKind.Ambiguity)));
    }

    [Fact]
    public void Doppler_steps_apply_beyond_a_zone_without_doppler()
    {
        var request = Ask("zadoff-chu N=7 u=1");
        request.DopplerSteps = 4;
        Assert.Contains("Doppler (steps of 1/4 bin)", Labels(request, new(PlotKind.Ambiguity)));
    }

    [Fact]
    public void A_refuted_claim_shows_the_witness_of_its_record()
    {
        var request = Ask("zcz-stacked p=3 m=[1] linear=[2] e=[0,1] constant=2");
        var cell = Verifier.Run(request).Single().Witness!;
        Assert.Contains($"witness: 5.19615 for i = {cell.I}, j = {cell.J}", Labels(request, new(PlotKind.Pairs)));
    }

    [Fact]
    public void The_one_peak_of_a_long_sequence_is_visible()
    {
        var path = Save(Ask("zadoff-chu N=100003 u=1"), new(PlotKind.Ambiguity) { Window = "50000,0" }, "long.png");
        using var image = SKBitmap.Decode(path);
        Assert.Equal((1280, 1120), (image.Width, image.Height));

        // Halfway down, the colour bar is green, so yellow there is the main lobe.
        var across = Enumerable.Range(0, image.Width).Select(x => image.GetPixel(x, image.Height / 2));
        Assert.InRange(across.Count(pixel => pixel is { Red: > 240, Green: > 220, Blue: < 60 }), 3, 12);
    }

    [Theory]
    [InlineData(PlotKind.Correlation)]
    [InlineData(PlotKind.Ambiguity)]
    [InlineData(PlotKind.Pairs)]
    [InlineData(PlotKind.Spectrum)]
    public void A_single_zero_can_be_drawn(PlotKind kind)
    {
        var input = SequenceData.FromIntegers([[0]]).ToInput();
        var request = new Request(new Subject("zero.txt") { Kind = SubjectKind.File, Content = input.Hash });
        foreach (var decibels in new[] { false, true })
        {
            var svg = File.ReadAllText(Save(request, new(kind) { Decibels = decibels }, "zero.svg", input));
            Assert.Contains("zero.txt", svg);
            Assert.DoesNotContain("nan", svg.Split("base64")[0], StringComparison.OrdinalIgnoreCase);
        }
    }

    [Fact]
    public void A_title_stays_text_and_needs_no_font()
    {
        var options = new PlotOptions(PlotKind.Spectrum) { Title = "<script>&\"\u001b" };
        Assert.Contains("<script>&\"?", Labels(Ask("laz-c p=3"), options));
        var elements = XDocument.Load(Save(Ask("laz-c p=3"), options, "title.svg")).Descendants();
        Assert.DoesNotContain(elements, element => element.Name.LocalName is "script" or "text");
    }

    [Theory]
    [InlineData(PlotKind.Ambiguity, "laz-c p=5", "0,5", null, null, "from 0 to 4; got 0,5")]
    [InlineData(PlotKind.Spectrum, "laz-c p=5", "5,0", null, null, "from 0 to 4; got 5,0")]
    [InlineData(PlotKind.Ambiguity, "laz-c p=5", "-1,0", null, null, "--pair must be")]
    [InlineData(PlotKind.Ambiguity, "laz-c p=5", null, "1,2,3", null, "--window must be")]
    [InlineData(PlotKind.Ambiguity, "laz-c p=5", null, null, "10x10", "--size must be")]
    [InlineData(PlotKind.Pairs, "laz-c p=5", "0,1", null, null, "--pair does not apply")]
    [InlineData(PlotKind.Ambiguity, "laz-c p=3..7", null, null, null, "--as-set")]
    [InlineData(PlotKind.Ambiguity, "zadoff-chu N=1000003 u=1", null, "500000", null, "Narrow it with --window")]
    [InlineData(PlotKind.Correlation, "zadoff-chu N=20000003 u=1", null, null, null, "at most 8388608")]
    public void Bad_input_is_refused_and_leaves_the_old_file(
        PlotKind kind, string subject, string? pair, string? window, string? size, string message)
    {
        var path = folder["kept.png"];
        File.WriteAllText(path, "old");
        var options = new PlotOptions(kind) { Pair = pair, Window = window, Size = size };
        var fault = Assert.Throws<BadInputException>(() => Save(Ask(subject), options, "kept.png"));
        Assert.Contains(message, fault.Message);
        Assert.Equal("old", File.ReadAllText(Assert.Single(Directory.GetFiles(folder.Root))));
    }

    [Theory]
    [InlineData("picture.jpg")]
    [InlineData("missing/picture.png")]
    public void A_path_that_cannot_be_written_is_named(string name)
    {
        var fault = Assert.Throws<BadInputException>(() => Save(Ask("laz-c p=3"), new(PlotKind.Spectrum), name));
        Assert.Contains(name, fault.Message);
        Assert.Empty(Directory.GetFileSystemEntries(folder.Root));
    }

    private static Request Ask(string subject) => new(new Subject(subject.Split(' ')[0], subject.Split(' ')[1..]));

    private string Save(Request request, PlotOptions options, string name, params Input[] inputs)
    {
        var path = folder[name];
        Plotter.Save(request, inputs, options, path, CancellationToken.None);
        return path;
    }

    private HashSet<string> Labels(Request request, PlotOptions options) =>
    [
        .. XDocument.Load(Save(request, options, "labels.svg")).Descendants()
            .Attributes("aria-label")
            .SelectMany(label => label.Value.Split("; ")),
    ];
}
