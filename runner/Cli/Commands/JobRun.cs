using System.Diagnostics;
using Sidelobe.Cli.Options;
using Sidelobe.Cli.Reports;
using Sidelobe.Cli.Shell;
using Sidelobe.Client;
using Sidelobe.Contracts;
using Sidelobe.Core;

namespace Sidelobe.Cli.Commands;

/// <summary>Sees a job to its end: prints its records as they come, shows progress, and gives its exit code.</summary>
internal sealed class JobRun(SidelobeClient client, CommonOptions options, Terminal terminal)
{
    /// <summary>Long enough for the embedded silo to commit what it has finished.</summary>
    public static readonly TimeSpan Grace = TimeSpan.FromSeconds(15);

    private static readonly TimeSpan Tick = TimeSpan.FromMilliseconds(250);

    private bool hasRecords;

    public ExitCode Detach(JobInfo job)
    {
        if (options.Json)
        {
            terminal.WriteJson(JsonLine.Of(new { Job = job.Id }));
        }
        else
        {
            terminal.WriteLine(job.Id);
        }

        if (options.Cluster is null && !job.HasEnded)
        {
            terminal.Note($"Without --cluster nothing works on the job until: {Suggest("resume", job)}");
        }

        return ExitCode.Done;
    }

    public async Task<ExitCode> FollowAsync(JobInfo job, string title, CancellationToken cancel)
    {
        var clock = Stopwatch.StartNew();
        var report = options.Json ? null : new RecordReport(terminal, title);
        using var following = CancellationTokenSource.CreateLinkedTokenSource(cancel);
        var ticking = TickAsync(job.Id, clock, following);
        try
        {
            await foreach (var record in client.FollowAsync(job.Id, following.Token))
            {
                hasRecords = true;
                if (report is null)
                {
                    terminal.WriteJson(RecordJson.Write(record));
                }
                else
                {
                    report.Add(record);
                }
            }
        }
        catch (Exception stop) when (stop is PipeClosedException || following.IsCancellationRequested)
        {
            // Without an interruption, it was the reader who left. The exit code still tells only the truth.
            if (!cancel.IsCancellationRequested)
            {
                return CodeOf(await client.GetJobAsync(job.Id, cancel));
            }

            if (terminal.Caller is not null)
            {
                // A notebook has no way to follow a job that it has left, so the job stops with the call.
                await client.CancelAsync(job.Id, CancellationToken.None);
                return ExitCode.NotFinished;
            }

            terminal.Note(options.Cluster is null
                ? $"Interrupted. What is finished is stored. Go on with the same command, or: {Suggest("resume", job)}"
                : $"Interrupted. The job goes on in the cluster. Follow it with: {Suggest("wait", job)}");
            return ExitCode.NotFinished;
        }
        finally
        {
            await following.CancelAsync();
            await ticking.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        job = await client.GetJobAsync(job.Id, cancel);
        Terminal.Offer(() => report?.Finish(job.Counts.Instances > 1));
        Terminal.Offer(() => Conclude(job, clock.Elapsed));
        return CodeOf(job);
    }

    private static ExitCode CodeOf(JobInfo job) =>
        job.State == JobState.Done ? ExitCodes.Of(job.Counts.Refuted, job.Counts.Undecided) : ExitCode.NotFinished;

    /// <summary>Shows progress, and hands the reader of a pipe what has arrived.</summary>
    private async Task TickAsync(string job, Stopwatch clock, CancellationTokenSource following)
    {
        using var timer = new PeriodicTimer(Tick);
        while (await timer.WaitForNextTickAsync(following.Token))
        {
            try
            {
                terminal.Flush();
                if (terminal.WantsProgress)
                {
                    var now = await client.GetJobAsync(job, following.Token);
                    terminal.ShowProgress(JobText.Progress(now, clock.Elapsed));
                }
            }
            catch (PipeClosedException)
            {
                await following.CancelAsync();
            }
            catch (UnavailableException outage)
            {
                // Whether an outage ends the command is for the stream of records to say.
                terminal.ShowProgress(outage.Message);
            }
        }
    }

    private void Conclude(JobInfo job, TimeSpan elapsed)
    {
        var counts = job.Counts;
        if (job.State == JobState.Done && counts.Instances == 0)
        {
            throw new BadInputException(
                $"nothing valid is left of the sweep: {Prose.Count(counts.Skipped, "combination")} broke the rules");
        }

        if (job.Request.First && counts is { Instances: 1, Skipped: 0 } && hasRecords)
        {
            terminal.Note("Stopped at the first record that was kept.");
        }
        else if (counts.Instances > 1 || job.Request is { KeepRefuted: true } or { KeepHolds: true })
        {
            Action<string> write = options.Json ? terminal.Note : line => terminal.WriteLine(line);
            write($"{Prose.Count(counts.Instances, "instance")}: {JobText.Tally(counts)}.");
        }

        if (counts.Skipped > 0)
        {
            terminal.Note($"Skipped {Prose.Count(counts.Skipped, "combination")} that the rules do not allow.");
        }

        if (counts.Cached > 0 && !options.Json)
        {
            terminal.Note($"{Prose.Count(counts.Cached, "answer")} came from the store; --fresh computes again.");
        }

        if (job.State != JobState.Done)
        {
            var cause = job.State == JobState.Failed ? $"failed: {job.Error?.TrimEnd('.')}" : "was cancelled";
            terminal.Note($"The job {cause}. Go on with: {Suggest("resume", job)}");
        }
        else if (terminal.IsInteractive)
        {
            terminal.Note($"Job {job.Id}, {Prose.Duration(elapsed.TotalSeconds)}.");
        }
    }

    private string Suggest(string verb, JobInfo job) =>
        RecordCommand.Join(["sidelobe", "jobs", verb, job.Id, .. options.Place]);
}
