using System.CommandLine;
using Sidelobe.Cli.Options;
using Sidelobe.Cli.Reports;
using Sidelobe.Cli.Shell;
using Sidelobe.Client;
using Sidelobe.Contracts;
using Sidelobe.Core;
using Sidelobe.Core.Sequences;
using Sidelobe.Formats;

namespace Sidelobe.Cli.Commands;

internal sealed class SearchCommand : WorkCommand
{
    /// <summary>An exhaustive search that is estimated to take longer than this on one core is pointed out.</summary>
    private const double LongSeconds = 900;

    private readonly Argument<string[]> arguments = new("k=v")
    {
        Description = "length=L, size=K (default 1), and alphabet=Q (default 2) or 'values=[-1,0,1]'; each can sweep",
        Arity = ArgumentArity.ZeroOrMore,
    };

    private readonly Option<string[]> claims =
        Values.Repeated("--claim", "CLAIM", "A claim that the set must meet; may be repeated");

    private readonly Option<string[]> goals =
        Values.Repeated("--minimize", "GOAL", "A peak or an isl with its zone; may be repeated");

    private readonly Option<string?> power =
        Values.Text("--power", "P", "Raise magnitudes to P in a goal's isl (default: 2)");

    private readonly Option<bool> count = Values.Switch("--count", "Count the sets that qualify, or are optimal");

    private readonly Option<string?> seconds =
        Values.Text("--seconds", "S", "Look for a good set for this long, without a proof");

    private readonly Option<string?> rounds = Values.Text("--rounds", "R", "The same, for this many rounds");
    private readonly Option<long?> seed = Values.Whole("--seed", "N", 0, long.MaxValue, "Fixes the random choices");
    private readonly Option<string?> start = Values.Text("--start", "'SUBJECT'", "Start from this set");
    private readonly Option<string?> from = Values.Text("--from", "'SUBJECT'", "Choose among this subject's rows");

    private readonly Option<long?> codeSize =
        Values.Whole("--code-size", "M", 1, Limits.Size, "Group the rows into codes of M");

    private readonly Option<string?> mainlobe =
        Values.Text("--mainlobe", "MX[,MY]", "Leave out the auto cells with |delay| < MX and |doppler| < MY");

    private readonly Option<long?> steps = CorrelationOptions.DopplerSteps();

    private readonly KeepOptions keep = new();

    private readonly Option<string?> output =
        Values.Text("--out", "FILE", "Write the set: .txt, .csv, .json, .npy, .mat, .sigmf-meta or .h");

    private readonly ReadingOptions reading = new();

    public SearchCommand()
        : base("search", "Find the best set, count the sets that meet claims, or prove that there is none")
    {
        Include([
            arguments, claims, goals, power, count, seconds, rounds, start, from, output, mainlobe, steps, .. keep.All,
            .. JobOptions, seed, codeSize, .. reading.All]);
        Remarks =
        [
            "Without --seconds or --rounds the search is exhaustive, and proves its answer. Claims are those of "
            + "verify, and may use L, size and alphabet. Several peaks to minimize join by their maximum, and several "
            + "levels by their sum.",
            "Exits with 0 if a set is found, 1 if it is proved that there is none, 2 on bad input and 3 if none was "
            + "found in the time, or the search was interrupted. An interrupted search still gives its best set.",
        ];
        Examples =
        [
            "search length=3..20 --minimize 'aperiodic-peak(L)' --count",
            "search length=100 --minimize 'aperiodic-isl(L)' --rounds 8 --out code.txt",
            "search length=10 size=2 --claim complementary --count",
            "search --from 'gold n=5' size=4 --minimize 'odd-peak(L)'",
        ];
    }

    protected override Question ReadSubject(ParseResult parsed, Terminal terminal)
    {
        var request = new Request(new Subject("search", parsed.GetValue(arguments) ?? []))
        {
            Kind = RequestKind.Search,
        };
        var inputs = LoadSubjects(parsed, request, terminal);
        if (parsed.GetValue(output) is { } path)
        {
            SequenceFile.CheckWritable(path);
            if (Searches.IsSweep(request))
            {
                throw new BadInputException($"--out {path} holds one set, and the sweep gives several");
            }
        }

        return new(request, inputs, "search");
    }

    protected override void Ask(ParseResult parsed, Request request)
    {
        request.Claims = parsed.GetValue(claims) ?? [];
        request.Minimize = parsed.GetValue(goals) ?? [];
        request.Power = parsed.GetValue(power);
        request.Count = parsed.GetValue(count);
        request.Seconds = parsed.GetValue(seconds);
        request.Rounds = parsed.GetValue(rounds);
        request.Seed = parsed.GetValue(seed) ?? 0;
        request.CodeSize = (int?)parsed.GetValue(codeSize);
        request.Mainlobe = parsed.GetValue(mainlobe);
        request.DopplerSteps = (int?)parsed.GetValue(steps) ?? 1;
        keep.Apply(parsed, request);
    }

    protected override async Task<ExitCode> FollowAsync(
        ParseResult parsed, Question question, SidelobeClient client, JobInfo job, Terminal terminal,
        CancellationToken cancel)
    {
        using var ended = CancellationTokenSource.CreateLinkedTokenSource(cancel);
        var warning = WarnIfLongAsync(question, terminal, ended.Token);
        var code = await base.FollowAsync(parsed, question, client, job, terminal, cancel);
        await ended.CancelAsync();
        await warning.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);

        var path = parsed.GetValue(output);
        if (Searches.IsSweep(question.Request) || (path is null && !cancel.IsCancellationRequested))
        {
            return code;
        }

        // Until the search ends, the job's one record is its best set so far.
        var record = await client.QueryAsync(new RecordQuery { Job = job.Id }, CancellationToken.None)
            .FirstOrDefaultAsync(CancellationToken.None);
        if (record?.Search?.Set is not { } set)
        {
            if (path is not null)
            {
                terminal.Note($"There is no set, so {path} was not written.");
            }

            return code;
        }

        if (path is not null)
        {
            SequenceFile.Write(path, set);
        }

        if (cancel.IsCancellationRequested)
        {
            ShowBestSoFar(record, new CommonOptions(parsed, terminal).Json, terminal);
        }

        return code;
    }

    private static void ShowBestSoFar(Record record, bool json, Terminal terminal)
    {
        if (json)
        {
            terminal.WriteJson(RecordJson.Write(record));
        }
        else
        {
            SearchReport.Write(terminal, [record], isSweep: false);
        }
    }

    /// <summary>The estimate costs a fraction of a second, which a short search should not wait for.</summary>
    private static async Task WarnIfLongAsync(Question question, Terminal terminal, CancellationToken ended)
    {
        if (question.Request is not { Seconds: null, Rounds: null })
        {
            return;
        }

        await Task.Delay(TimeSpan.FromSeconds(1), ended);
        var preview = await Task.Run(() => Work.Preview(question.Request, question.Content), ended).WaitAsync(ended);
        if (preview.Seconds > LongSeconds)
        {
            terminal.Note(
                $"This exhaustive search may take about {Prose.Duration(preview.Seconds)} on one core. "
                + "--seconds S looks for a good set for that long, without a proof.");
        }
    }

    /// <summary>Reading options serve each of the two subjects that is a file and has none of its own.</summary>
    private List<Input> LoadSubjects(ParseResult parsed, Request request, Terminal terminal)
    {
        List<Input> inputs = [];
        var words = reading.Words(parsed);
        var isRead = false;

        Subject? Load(Option<string?> option)
        {
            if (parsed.GetValue(option) is not { } text)
            {
                return null;
            }

            var typed = TypedSubject.Parse(text, option.Name);
            var takesWords = typed is { Kind: SubjectKind.File, Reading.Count: 0 };
            isRead |= takesWords;
            return (takesWords ? typed with { Reading = words } : typed).Load(inputs, terminal.Note);
        }

        (request.From, request.Start) = (Load(from), Load(start));
        return isRead || words is not [var unused, ..]
            ? inputs
            : throw new BadInputException(
                $"{unused} applies to the file of --from or --start; a search's own shape is given as in "
                + "length=13 alphabet=4");
    }
}
