using Sidelobe.Core;
using static Sidelobe.Formats.Tests.Sets;

namespace Sidelobe.Formats.Tests.Binary;

public sealed class SigMfReaderTests : IDisposable
{
    private const string Halves = """
        , "annotations": [
          {"core:sample_start": 0, "core:sample_count": 2}, {"core:sample_start": 2, "core:sample_count": 2}]
        """;

    private readonly Folder _folder = new();

    [Theory]
    [InlineData("\"ri8\"", "", "", "1 2 3 4")]
    [InlineData("\"ri8\"", "", "--length 2", "1 2; 3 4")]
    [InlineData("\"ri8\"", Halves, "", "1 2; 3 4")]
    [InlineData("\"ri8\", \"core:num_channels\": 2", "", "", "1 3; 2 4")]
    [InlineData("\"ci8\"", "", "", "1+2j 3+4j")]
    [InlineData("\"ri16_be\"", "", "", "258 772")]
    public void SamplesAreValues(string type, string rest, string options, string expected) =>
        Assert.Equal(expected, Recording(type, rest, options).Show());

    [Theory]
    [InlineData("\"cu8\"", "must be a signed type")]
    [InlineData("\"ri8\", \"core:sha512\": \"00\"", "do not match core:sha512")]
    [InlineData("\"ri8\", \"sidelobe:size\": 3, \"sidelobe:length\": 2", "do not make the sequences")]
    [InlineData("8", "wrong type")]
    public void BadRecordingsAreRefused(string type, string message) =>
        Assert.Contains(message, Assert.Throws<BadInputException>(() => Recording(type, "", "")).Message);

    public void Dispose() => _folder.Dispose();

    private SequenceData Recording(string type, string rest, string options)
    {
        File.WriteAllBytes(_folder["r.sigmf-data"], [1, 2, 3, 4]);
        File.WriteAllText(_folder["r.sigmf-meta"], $"{{\"global\": {{\"core:datatype\": {type}}}{rest}}}");
        return SequenceFile.Read(_folder["r.sigmf-data"], Options(options)).Data;
    }
}
