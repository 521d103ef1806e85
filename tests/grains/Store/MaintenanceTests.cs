using static Sidelobe.Grains.Tests.StoreHarness;

namespace Sidelobe.Grains.Tests;

/// <summary>Backups, imports and deletions, on both databases.</summary>
public sealed class MaintenanceTests(Postgres postgres) : IClassFixture<Postgres>, IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [SkippableTheory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task AnImportAddsWhatIsMissingOnceAndNamesContradictions(bool onPostgres)
    {
        await using var store = await OpenAsync(onPostgres);
        await store.RunAsync([Record(1), Record(2, "probable"), Record(4)]);
        var wrong = Record(4);
        wrong.Verdict = "refuted";
        await using var laptop = Laptop("laptop.db");
        await laptop.RunAsync([Record(2), wrong, .. Enumerable.Range(6, Merge.BatchRows + 9).Select(p => Record(p))]);
        var cached = await laptop.RunAsync([Record(6, cached: true)]);

        var first = await RunAsync(store, StoreAction.Import, "laptop.db");
        var second = await RunAsync(store, StoreAction.Import, "laptop.db");

        Assert.Equal((2, Merge.BatchRows + 11, 1), (first.Jobs, first.Records, first.Contradicted));
        Assert.Equal(new("id4", "family", "claim 4", "holds", "refuted"), first.Contradictions.Single());
        Assert.Equal((0, 0), (second.Jobs, second.Records));
        var listed = await store.ReadAsync(new() { Sort = "p" }, size: 10_000);
        Assert.Equal(Merge.BatchRows + 12, listed.Count);
        Assert.Equal(["1 holds proof", "2 holds proof", "4 holds proof"], listed.Take(3).Select(Brief));
        var recalled = await store.Reader.RecallAsync(["ask-id2", "ask-id4", "ask-id7"]);
        Assert.Equal(
            ["2 holds proof", "4 holds proof", "7 holds proof"],
            recalled.Values.Select(each => Brief(each[0])).Order());
        Assert.Equal("id6", (await store.ReadAsync(new(), await store.Jobs.LoadAsync(cached.Id))).Single().Id);

        // And back: the laptop gains only the job that it has never seen.
        await RunAsync(store, StoreAction.Backup, "backup.db");
        var back = await RunAsync(laptop, StoreAction.Import, "backup.db");
        Assert.Equal((1, 3), (back.Jobs, back.Records));
    }

    [SkippableTheory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task AnImportThatFailsLateLeavesNothing(bool onPostgres)
    {
        await using var store = await OpenAsync(onPostgres);
        await using var laptop = Laptop("laptop.db");
        await laptop.RunAsync(Enumerable.Range(1, Merge.BatchRows + 9).Select(p => Record(p)));
        await laptop.Database.UpdateAsync(connection => connection.ExecuteAsync(
            $"UPDATE bodies SET body = replace(body, 'holds', 'holdz') WHERE record = {Merge.BatchRows + 8}"));

        var fault = await Assert.ThrowsAsync<BadInputException>(() => RunAsync(store, StoreAction.Import, "laptop.db"));

        Assert.Contains("no longer matches", fault.Message);
        var left = await RunAsync(store, StoreAction.Describe);
        Assert.Equal((0, 0), (left.Jobs, left.Records));
    }

    [SkippableTheory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task ABackupDuringWritesHasEachJobWholeOrNotAtAll(bool onPostgres)
    {
        await using var store = await OpenAsync(onPostgres);
        await store.RunAsync(Enumerable.Range(0, 50).Select(p => Record(p)));
        var backup = RunAsync(store, StoreAction.Backup, "backup.db");
        for (var job = 1; job < 5 || !backup.IsCompleted; job++)
        {
            await store.RunAsync(Enumerable.Range(50 * job, 50).Select(p => Record(p)));
        }

        var report = await backup;
        await using var copy = Laptop("backup.db");
        Assert.Equal(50 * (report.Jobs - report.Unfinished), report.Records);
        Assert.Equal(report.Records, (await copy.ReadAsync(new(), size: 10_000)).Count);
        Assert.NotEqual(0, report.Records);
    }

    [SkippableTheory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task DeletingAJobKeepsWhatOthersUse(bool onPostgres)
    {
        await using var store = await OpenAsync(onPostgres);
        var input = new Input([1, 2, 3]);
        await store.Inputs.PutChunkAsync(input.Hash, 0, input.Bytes);
        await store.Inputs.SealAsync(input.Hash, 3);
        await store.RunAsync([Record(3, "probable")]);
        var first = await store.RunAsync([Record(1), Record(2), Record(3)], "file", input.Hash);
        var second = await store.RunAsync([Record(1, cached: true)], "file", input.Hash);

        var removed = await RunAsync(store, StoreAction.DeleteJob, argument: first.Id);

        Assert.Equal((2, 0), (removed.Records, removed.Inputs));
        Assert.Equal(
            ["1 holds proof", "3 holds probable"], (await store.ReadAsync(new() { Sort = "p" })).Select(Brief));
        Assert.Equal("id1", (await store.ReadAsync(new(), second)).Single().Id);
        Assert.Single(await store.Reader.RecallAsync(["ask-id1", "ask-id2"]));
        Assert.Equal(0, (await RunAsync(store, StoreAction.Compact)).Inputs);
        Assert.Equal(1, (await RunAsync(store, StoreAction.DeleteJob, argument: second.Id)).Inputs);
        Assert.Null(await store.Inputs.GetAsync(input.Hash));
    }

    [SkippableFact]
    public async Task ALaptopsJobsMoveToAClusterAndBackWithTheirFiles()
    {
        var (fake, file) = (new Fake(9), new Input([.. Enumerable.Repeat((byte)7, IClientApiGrain.ChunkBytes + 5)]));
        using var silos = new TestCluster(await postgres.NewDatabaseAsync());
        await using var cluster = await TestCluster.ConnectAsync(await silos.StartAsync());
        await using var laptop = Clients.Embed(scratch["laptop.db"]);
        var job = (await laptop.WaitAsync((await laptop.SubmitAsync(fake.Request(file), [file])).Id)).Id;
        var slow = new Fake(6, SleepMs: 200);
        var unfinished = (await laptop.CancelAsync((await laptop.SubmitAsync(slow.Request(name: "slow"))).Id)).Id;

        Assert.Equal(1, (await cluster.ImportAsync(scratch["laptop.db"])).Inputs);
        await cluster.AssertUndisturbedAsync(job, fake);
        await cluster.AssertUndisturbedAsync((await cluster.ResumeAsync(unfinished)).Id, slow);
        await cluster.BackupAsync(scratch["cluster.db"]);
        Assert.Equal(1, (await laptop.ImportAsync(scratch["cluster.db"])).Jobs);
        await laptop.AssertUndisturbedAsync(unfinished, slow);
        await using var copy = Clients.Embed(scratch["cluster.db"]);
        Assert.Equal(file.Bytes, (await copy.GetInputAsync(file.Hash))!.Bytes);

        var other = new Input([9]);
        await Assert.ThrowsAsync<BadInputException>(
            () => cluster.SubmitAsync(fake.Request(other, new string('x', 5 << 20)), [other]));
        Assert.Null(await cluster.GetInputAsync(other.Hash));
    }

    [SkippableFact]
    public async Task AClusterShowsAnImportedJobThatACommandWasStillRunning()
    {
        using var silos = new TestCluster(await postgres.NewDatabaseAsync());
        await using var cluster = await TestCluster.ConnectAsync(await silos.StartAsync());
        await using var laptop = Laptop("laptop.db");
        var job = await laptop.CreateAsync();
        var ledger = new Ledger();
        ledger.Crew["embedded@laptop@1@1"] = new(DateTimeOffset.UtcNow.AddSeconds(23).ToUnixTimeMilliseconds(), 1);
        await laptop.CommitAsync(job with { Ledger = ledger.ToJson() });

        await cluster.ImportAsync(scratch["laptop.db"]);

        Assert.Equal(JobState.Cancelled, (await cluster.GetJobAsync(job.Id)).State);
    }

    [SkippableFact]
    public async Task AMalformedPageIsBadInputForAnImportHereAndOnACluster()
    {
        await using (var laptop = Laptop("laptop.db"))
        {
            await laptop.RunAsync([Record(1)]);
        }

        var bytes = await File.ReadAllBytesAsync(scratch["laptop.db"]);
        var page = (bytes[16] << 8) + bytes[17];
        Array.Fill(bytes, byte.MaxValue, bytes.AsSpan().IndexOf("\"id\":\"id1\""u8) / page * page, page);
        await File.WriteAllBytesAsync(scratch["laptop.db"], bytes);
        using var silos = new TestCluster(await postgres.NewDatabaseAsync());
        await using var cluster = await TestCluster.ConnectAsync(await silos.StartAsync());
        await using var local = Clients.Embed(scratch["store.db"]);

        var here = await Assert.ThrowsAsync<BadInputException>(() => local.ImportAsync(scratch["laptop.db"]));
        var there = await Assert.ThrowsAsync<BadInputException>(() => cluster.ImportAsync(scratch["laptop.db"]));

        Assert.Contains("a page is malformed; nothing was copied", here.Message);
        Assert.Equal(here.Message, there.Message);
    }

    [SkippableFact]
    public async Task DamageThatStopsAClustersBackupIsNotBlamedOnTheCommand()
    {
        await using var store = await OpenAsync(onPostgres: true);
        await store.RunAsync([Record(1)]);
        await store.Database.UpdateAsync(connection => connection.ExecuteAsync($"UPDATE bodies SET body = 'x'"));

        var fault = await Assert.ThrowsAsync<UnavailableException>(() => RunAsync(store, StoreAction.Backup, "b.db"));

        Assert.Contains("no longer matches its hash", fault.Message);
    }

    [Fact]
    public async Task LargeRecordsMoveInShorterBatchesWithEachAnswerWhole()
    {
        await using var store = Laptop("store.db");
        await using var laptop = Laptop("laptop.db");
        var large = Record(1);
        large.Notes = [new string('x', 5 << 20)];
        var rows = Enumerable.Range(0, 6).Select(n =>
        {
            large.Id = $"{n}-question{n / 3}";
            return RecordRows.Of(large);
        });
        await laptop.CommitAsync(
            await laptop.CreateAsync(),
            rows.Chunk(3).Append([RecordRows.Of(Record(2))])
                .Select((answer, n) => new PlacedAnswer(new($"ask-{answer[0].Id}", n, 0, true, answer), 0)));

        Assert.Equal(7, (await RunAsync(store, StoreAction.Import, "laptop.db")).Records);

        var recalled = await store.Reader.RecallAsync(["ask-0-question0", "ask-3-question1", "ask-id2"]);
        Assert.Equal([1, 3, 3], recalled.Values.Select(answer => answer.Count).Order());
    }

    [Fact]
    public async Task TheFileIsWholeOnceItsWriterHasLeftThoughAnotherProgramHasItOpen()
    {
        await using var other = Laptop("store.db");
        await other.RunAsync([Record(1)]);
        await using (var writer = Laptop("store.db"))
        {
            await writer.RunAsync([Record(2), Record(3)]);
        }

        // Another process copies, since closing the file here would drop this one's locks.
        await Child.RunAsync("cp", [scratch["store.db"], scratch["copy.db"]]);
        await using var copy = Laptop("copy.db");
        Assert.Equal(3, (await copy.ReadAsync(new())).Count);
    }

    [Fact]
    public async Task TheFileIsWholeSoonAfterItsWriterPauses()
    {
        await using var writer = Laptop("store.db");
        await writer.RunAsync([Record(2), Record(3)]);

        using var deadline = new CancellationTokenSource(Child.Deadline);
        for (var (tries, copied) = (0, 0L); copied != 2; tries++)
        {
            await Task.Delay(500, deadline.Token);
            await Child.RunAsync("cp", [scratch["store.db"], scratch[$"{tries}.db"]]);
            await using var copy = Laptop($"{tries}.db");

            // A copy that is made while the log moves can be damaged.
            var counting = RunAsync(copy, StoreAction.Describe);
            copied = (await Task.WhenAny(counting)).IsCompletedSuccessfully ? (await counting).Records : 0;
        }
    }

    private static string Brief(Record record) => $"{record.Parameters[0].Text} {record.Verdict} {record.Evidence}";

    private StoreHarness Laptop(string name) => new(new SqliteDatabase(scratch[name], Child.Deadline));

    private async Task<StoreHarness> OpenAsync(bool onPostgres) =>
        onPostgres ? new(new PostgresDatabase(await postgres.NewDatabaseAsync())) : Laptop("store.db");

    private Task<StoreReport> RunAsync(
        StoreHarness store, StoreAction action, string file = "", string argument = "") =>
        new StoreTools(store.Database).RunAsync(action, [argument], scratch[file], default);
}
