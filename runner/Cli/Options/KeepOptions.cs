using System.CommandLine;
using Sidelobe.Core;

namespace Sidelobe.Cli.Options;

/// <summary>Which records of a sweep are stored and printed.</summary>
internal sealed class KeepOptions
{
    private readonly Option<string?> keep =
        Values.Choice("--keep", ["refuted", "holds"], "Store and print only these records, and count the rest");

    private readonly Option<bool> first =
        Values.Switch("--first", "Stop at the first record that is kept, in the order of the sweep");

    public IEnumerable<Symbol> All => [keep, first];

    public void Apply(ParseResult parsed, Request request)
    {
        request.KeepRefuted = parsed.GetValue(keep) == RecordWords.Of(RecordRuling.Refuted);
        request.KeepHolds = parsed.GetValue(keep) == RecordWords.Of(RecordRuling.Holds);
        request.First = parsed.GetValue(first);
    }
}
