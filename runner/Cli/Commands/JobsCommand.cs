using System.CommandLine;
using Sidelobe.Cli.Options;
using Sidelobe.Cli.Reports;
using Sidelobe.Cli.Shell;
using Sidelobe.Contracts;
using Sidelobe.Core;

namespace Sidelobe.Cli.Commands;

internal sealed class JobsCommand : Verb
{
    private static readonly string[] Actions = ["list", "show", "wait", "cancel", "resume", "delete"];

    private readonly Argument<string?> action = Values.Word(
        "ACTION", "list (the default), show, wait, cancel, resume or delete", optional: true, choices: Actions);

    private readonly Argument<string?> job = Values.Word("JOB", "A job's id, or the start of it", optional: true);
    private readonly Option<bool> detach = Values.Switch("--detach", "With resume: do not wait for the end");

    private readonly Option<long?> limit = Values.Whole("--limit", "N", 1, int.MaxValue, "List only the newest N");

    public JobsCommand()
        : base("jobs", "List, show, wait for, cancel, resume or delete jobs")
    {
        Include(action, job, detach, limit);
        Grace = JobRun.Grace;
        Remarks =
        [
            "wait and resume print the job's records and exit as verify would have. Without a cluster, they also do "
            + "the work that is left. cancel keeps what is finished, and resume goes on from there. "
            + "delete removes a job, and the records and inputs that no other job uses.",
        ];
        Examples = ["jobs", "jobs show 3fa8", "jobs wait 3fa8 --cluster 10.0.0.5:30000"];
    }

    public override async Task<ExitCode> RunAsync(ParseResult parsed, Terminal terminal, CancellationToken cancel)
    {
        var (verb, name) = (parsed.GetValue(action) ?? "list", parsed.GetValue(job));
        if ((verb == "list") != (name is null))
        {
            throw new BadInputException(name is null
                ? $"jobs {verb} needs a job; 'sidelobe jobs' lists them"
                : $"jobs list takes no job; did you mean 'jobs show {name}'?");
        }

        var common = new CommonOptions(parsed, terminal);
        await using var connection = new Connection(common, cancel);
        var client = await connection.OpenAsync();
        if (name is null)
        {
            var newest = client.ListJobsAsync(cancel).Take((int?)parsed.GetValue(limit) ?? int.MaxValue);
            await ListAsync(newest, common, terminal, cancel);
            return ExitCode.Done;
        }

        if (verb == "delete")
        {
            var removed = await client.DeleteJobAsync(name, cancel);
            terminal.WriteLine(common.Json ? JsonLine.Of(removed) : $"Deleted {StoreText.Contents(removed)}.");
            return ExitCode.Done;
        }

        var info = verb switch
        {
            "cancel" => await client.CancelAsync(name, cancel),
            "resume" => await client.ResumeAsync(name, cancel),
            _ => await client.GetJobAsync(name, cancel),
        };
        if (verb is "show" or "cancel")
        {
            Show(info, common, terminal);
            return ExitCode.Done;
        }

        // The command that began an embedded job may be gone, and then only this one can finish it.
        if (verb == "wait" && common.Cluster is null && !info.HasEnded)
        {
            info = await client.ResumeAsync(info.Id, cancel);
        }

        var run = new JobRun(client, common, terminal);
        return parsed.GetValue(detach)
            ? run.Detach(info)
            : await run.FollowAsync(info, info.Request.Subject.Name, cancel);
    }

    private static void Show(JobInfo info, CommonOptions common, Terminal terminal)
    {
        if (common.Json)
        {
            terminal.WriteJson(info.ToJson());
        }
        else
        {
            JobText.Show(info, terminal);
        }
    }

    private static async Task ListAsync(
        IAsyncEnumerable<JobInfo> newest, CommonOptions common, Terminal terminal, CancellationToken cancel)
    {
        if (common.Json)
        {
            await foreach (var info in newest)
            {
                terminal.WriteJson(info.ToJson());
            }
        }
        else if (await newest.ToListAsync(cancel) is [_, ..] jobs)
        {
            Grid<JobInfo>.Write(terminal, JobText.Columns, jobs);
        }
        else
        {
            terminal.Note("There are no jobs yet.");
        }
    }
}
