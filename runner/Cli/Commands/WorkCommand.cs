using System.CommandLine;
using System.Diagnostics;
using Sidelobe.Cli.Options;
using Sidelobe.Cli.Reports;
using Sidelobe.Cli.Shell;
using Sidelobe.Client;
using Sidelobe.Contracts;
using Sidelobe.Core;
using Sidelobe.Formats;

namespace Sidelobe.Cli.Commands;

/// <summary>A command that asks something about a subject, and runs the question as a job.</summary>
internal abstract class WorkCommand : Verb
{
    /// <summary>A larger set is not copied to a local store for the sake of some of its rows.</summary>
    private const int MostStoredForPart = 256 << 20;

    private readonly Option<bool> quick =
        Values.Switch("--quick", "Accept probable or numeric evidence in place of a proof");

    private readonly Option<bool> fresh = Values.Switch("--fresh", "Compute again what the store already knows");
    private readonly Option<bool> detach = Values.Switch("--detach", "Submit the job, print its id and exit");

    private readonly Option<bool> doubleCheck =
        Values.Switch("--double-check", "Run each shard twice, on two silos if there are two, and compare");

    private readonly Option<bool> dryRun =
        Values.Switch("--dry-run", "Only print the instances, methods, time and memory");

    private readonly Option<string?> filter =
        Values.Text("--filter", "FILE", "Measure one sequence against this mismatched filter, of any length");

    private readonly SubjectOptions subject = new();

    protected WorkCommand(string name, string description)
        : base(name, description) => Grace = JobRun.Grace;

    protected IEnumerable<Symbol> JobOptions => [fresh, doubleCheck, detach, dryRun];

    protected IEnumerable<Symbol> Shared => [filter, quick, .. JobOptions, .. subject.All];

    public override async Task<ExitCode> RunAsync(ParseResult parsed, Terminal terminal, CancellationToken cancel)
    {
        var common = new CommonOptions(parsed, terminal);
        if (terminal.Caller is { StoresNothing: true } && !parsed.GetValue(dryRun))
        {
            return Rpc.UnstoredRun.Run(Prepare(parsed, terminal), common.Threads, terminal, cancel);
        }

        await using var connection = parsed.GetValue(dryRun) ? null : new Connection(common, cancel);
        var began = Stopwatch.GetTimestamp();
        var question = await Task.Run(() => Prepare(parsed, terminal), cancel).WaitAsync(cancel);
        if (connection is null)
        {
            Work.Validate(question.Request, question.Content);
            var estimate = CommandEstimate.Of(question, Stopwatch.GetElapsedTime(began), common);
            PreviewReport.Write(estimate, common, terminal);
            return ExitCode.Done;
        }

        if (common.Cluster is not null)
        {
            // Submitting validates too, but a fault in the words should not wait for a connection.
            Work.Validate(question.Request, question.Content);
        }

        var client = await connection.OpenAsync();
        var job = await client.SubmitAsync(question.Request, question.Inputs, cancel);
        return parsed.GetValue(detach)
            ? new JobRun(client, common, terminal).Detach(job)
            : await FollowAsync(parsed, question, client, job, terminal, cancel);
    }

    protected virtual Task<ExitCode> FollowAsync(
        ParseResult parsed, Question question, SidelobeClient client, JobInfo job, Terminal terminal,
        CancellationToken cancel) =>
        new JobRun(client, new CommonOptions(parsed, terminal), terminal).FollowAsync(job, question.Title, cancel);

    /// <summary>A request that names the subject.</summary>
    protected virtual Question ReadSubject(ParseResult parsed, Terminal terminal)
    {
        var question = subject.Read(parsed, terminal);
        question.Request.Quick = parsed.GetValue(quick);
        List<Input> inputs = [.. question.Inputs];
        question.Request.Filter = parsed.GetValue(filter) is { } text
            ? TypedSubject.Parse(text, filter.Name).Load(inputs, terminal.Note)
            : null;
        return question with { Inputs = inputs };
    }

    /// <summary>Adds what the command asks to a request that names the subject.</summary>
    protected abstract void Ask(ParseResult parsed, Request request);

    private Question Prepare(ParseResult parsed, Terminal terminal)
    {
        var question = ReadSubject(parsed, terminal);
        question.Request.Fresh = parsed.GetValue(fresh);
        question.Request.DoubleCheck = parsed.GetValue(doubleCheck);
        Ask(parsed, question.Request);
        if (question is { Request.Take: not null, Inputs: [var whole, ..] } && !parsed.GetValue(detach))
        {
            whole.IsTransient = whole.Bytes.Length > MostStoredForPart;
        }

        return question;
    }
}
