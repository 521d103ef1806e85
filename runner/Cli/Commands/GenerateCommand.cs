using System.CommandLine;
using Sidelobe.Cli.Options;
using Sidelobe.Cli.Shell;
using Sidelobe.Core;
using Sidelobe.Formats;

namespace Sidelobe.Cli.Commands;

internal sealed class GenerateCommand : Verb
{
    /// <summary>A writer holds one row at a time, as exponents and as complex values.</summary>
    private const long BytesPerEntry = 24;

    private readonly Option<string?> output =
        Values.Text("--out", "FILE", "Write a file: .txt, .csv, .json, .npy, .mat, .sigmf-meta or .h");

    private readonly SubjectOptions subject = new();

    public GenerateCommand()
        : base("generate", "Print a set of sequences, or write it to a file")
    {
        Include([output, .. subject.All]);
        Remarks =
        [
            "A polyphase set is written as the exponents of exp(2 pi i / alphabet). A sweep prints one set after "
            + "another; a file holds one set, so join the sweep with --as-set. A file as the subject is converted.",
        ];
        Examples =
        [
            "generate zadoff-chu N=7 u=1",
            "generate zadoff-chu N=63 u=25,29,34 --as-set --out pss.npy",
            "generate codes.mat --by columns --out codes.csv",
        ];
    }

    public override Task<ExitCode> RunAsync(ParseResult parsed, Terminal terminal, CancellationToken cancel)
    {
        var path = parsed.GetValue(output) is { } name and not "-" ? name : null;
        if (path is not null)
        {
            SequenceFile.CheckWritable(path);
        }

        var (request, inputs, _) = subject.Read(parsed, terminal);
        var sets = Generator.Generate(request, inputs);
        var first = sets.Take(2).ToList();
        if (first is [var one] && FamilyInfo.SpellPolynomial(request.Subject.Name, one.Parameters) is { } polynomial)
        {
            terminal.Note($"the polynomial is {polynomial}");
        }

        return Task.FromResult(MemoryCap.Explain(() => BytesPerEntry * first.Max(set => set.Data.Length), Write));

        ExitCode Write()
        {
            if (path is null)
            {
                var json = new CommonOptions(parsed, terminal).Json;
                Print(first.Count == 1 ? first : sets, first.Count > 1, json, terminal);
            }
            else if (first is [var only])
            {
                SequenceFile.Write(path, only.Data);
            }
            else
            {
                throw new BadInputException(
                    $"--out {path} holds one set, and the sweep gives several; add --as-set to join them");
            }

            return ExitCode.Done;
        }
    }

    private static void Print(IEnumerable<GeneratedSet> sets, bool several, bool json, Terminal terminal)
    {
        foreach (var set in sets)
        {
            if (json)
            {
                SequenceFile.WriteJson(terminal.Out.BaseStream, set.Data);
                continue;
            }

            if (several)
            {
                terminal.WriteLine($"# {RecordCommand.Join(set.Words)}");
                terminal.Flush();
            }

            SequenceFile.WriteText(terminal.Out.BaseStream, set.Data);
        }
    }
}
