using System.CommandLine;
using System.Numerics;
using System.Runtime.InteropServices;
using Sidelobe.Cli.Commands;
using Sidelobe.Cli.Options;
using Sidelobe.Cli.Reports;
using Sidelobe.Cli.Shell;
using Sidelobe.Core;

namespace Sidelobe.Cli.Rpc;

/// <summary><c>generate</c> for a program: each set as arrays of bytes, and then a line that describes it.</summary>
internal sealed class SetsCommand : Verb
{
    private readonly SubjectOptions subject = new();

    public SetsCommand()
        : base("sets", "Send each set of a subject as arrays")
    {
        Include(subject.All);
        Examples = ["generate zadoff-chu N=7 u=1"];
    }

    public override Task<ExitCode> RunAsync(ParseResult parsed, Terminal terminal, CancellationToken cancel)
    {
        var (request, inputs, _) = subject.Read(parsed, terminal);
        foreach (var set in Generator.Generate(request, inputs))
        {
            var data = set.Data;
            var real = new long[data.Length];
            var imaginary = new long[data.Length];
            for (var row = 0; row < data.Size; row++)
            {
                cancel.ThrowIfCancellationRequested();
                if (data.AmplitudeAlphabet is not null)
                {
                    var exponents = new int[data.Length];
                    data.ReadAmplitudes(row, exponents, real);
                    Send(terminal, "exponents", exponents);
                    Send(terminal, "amplitudes", real);
                }

                if (data.Kind == SequenceKind.Integer)
                {
                    data.ReadIntegers(row, real);
                    Send(terminal, "integers", real);
                    continue;
                }

                if (data.Kind == SequenceKind.Gaussian)
                {
                    data.ReadGaussians(row, real, imaginary);
                    Send(terminal, "real", real);
                    Send(terminal, "imaginary", imaginary);
                }
                else if (data is { Kind: SequenceKind.Polyphase, AmplitudeAlphabet: null })
                {
                    var exponents = new int[data.Length];
                    data.ReadExponents(row, exponents);
                    Send(terminal, "exponents", exponents);
                }

                var values = new Complex[data.Length];
                data.ReadValues(row, values);
                Send(terminal, "values", values);
            }

            var alphabet = data.AmplitudeAlphabet ?? data.Alphabet;
            terminal.WriteJson(JsonLine.Of(
                new
                {
                    data.Size,
                    data.Length,
                    Alphabet = alphabet,
                    data.CodeSize,
                    data.Radius,
                    data.Labels,
                    set.Words,
                }));
            terminal.Flush();
        }

        return Task.FromResult(ExitCode.Done);
    }

    private static void Send<T>(Terminal terminal, string name, T[] row)
        where T : struct =>
            terminal.Caller!.Replies.SendFile(terminal.Caller.Id, name, MemoryMarshal.AsBytes(row.AsSpan()));
}
