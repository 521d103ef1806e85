namespace Sidelobe.Grains.Tests;

public sealed class StoreAccessTests
{
    [Fact]
    public async Task AnActionOutlastsRepliesThatComeTooLateUntilThePatienceEnds()
    {
        var calls = 0;
        Task<StoreReport?> AskAsync() => ++calls % 3 == 1
            ? Task.FromException<StoreReport?>(new TimeoutException())
            : Task.FromResult(calls < 9 ? null : new StoreReport { Jobs = 7 });

        Assert.Equal(7, (await StoreAccesses.FinishAsync(AskAsync, Child.Deadline, default)).Jobs);
        await Assert.ThrowsAsync<TimeoutException>(() => StoreAccesses.FinishAsync(AskAsync, TimeSpan.Zero, default));
    }

    [Theory]
    [InlineData("store.db", "it exists")]
    [InlineData("missing/copy.db", "does not exist")]
    [InlineData("store.db/copy.db", "copy.db: cannot be written")]
    public async Task ABackupThatCannotBeWrittenNamesItsFileAndLeavesNoDraft(string file, string words)
    {
        using var scratch = new Scratch();
        await using var client = Clients.Embed(scratch["store.db"]);
        await client.WaitAsync((await client.SubmitAsync(new Fake(1).Request())).Id);

        var fault = await Assert.ThrowsAsync<BadInputException>(() => client.BackupAsync(scratch[file]));
        await Assert.ThrowsAnyAsync<OperationCanceledException>(
            () => client.BackupAsync(scratch["copy.db"], new(true)));

        Assert.Contains(words, fault.Message);
        Assert.All(Directory.GetFiles(scratch[""]), left => Assert.StartsWith(scratch["store.db"], left));
    }
}
