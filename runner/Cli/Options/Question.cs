using Sidelobe.Core;

namespace Sidelobe.Cli.Options;

/// <summary>A request, with the content of the files that it names.</summary>
/// <param name="Title">The subject as it was typed.</param>
internal sealed record Question(Request Request, IReadOnlyList<Input> Inputs, string Title)
{
    public byte[] Content(string hash) => Inputs.First(input => input.Hash == hash).Bytes;
}
