using Sidelobe.Contracts;
using Sidelobe.Core;
using Sidelobe.Store;

namespace Sidelobe.Silo;

/// <summary>
/// Runs one action on the whole store, with a temporary file for what goes to or comes from the client.
/// </summary>
internal sealed class StoreGrain(StoreTools tools) : Grain, IStoreGrain, IIncomingGrainCallFilter
{
    private static readonly TimeSpan Wait = TimeSpan.FromSeconds(1);

    /// <summary>A client that is silent for this long has been killed, so its action is taken back.</summary>
    private static readonly TimeSpan Abandoned = TimeSpan.FromSeconds(30);

    private readonly CancellationTokenSource stop = new();
    private DirectoryInfo? folder;
    private Task<StoreReport>? running;

    private string Copy =>
        Path.Combine((folder ??= Directory.CreateTempSubdirectory("sidelobe-")).FullName, "store.db");

    public async Task Invoke(IIncomingGrainCallContext context)
    {
        try
        {
            await context.Invoke();
        }
        catch (BadInputException error)
        {
            throw new RefusedException(error.Message);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new UnavailableException(
                $"the silo cannot keep a copy of the store in its temporary folder, TMPDIR: {error.Message}");
        }
        catch (OperationCanceledException) when (stop.IsCancellationRequested)
        {
            throw new UnavailableException(
                $"the silo heard nothing of this command for {Abandoned.TotalSeconds} s, and gave it up: run it again");
        }
    }

    public async Task Put(long offset, byte[] bytes)
    {
        using var file = File.OpenHandle(Copy, FileMode.OpenOrCreate, FileAccess.ReadWrite);
        await (running is null && offset >= 0 && offset <= RandomAccess.GetLength(file)
            ? RandomAccess.WriteAsync(file, bytes, offset)
            : throw Lost());
    }

    public async Task<StoreReport?> Run(StoreAction action, string[] arguments)
    {
        if (action == StoreAction.Import && folder is null)
        {
            throw Lost();
        }

        stop.CancelAfter(Abandoned);
        var file = action is StoreAction.Import or StoreAction.Backup ? Copy : "";
        running ??= Task.Run(() => tools.RunAsync(action, arguments, file, stop.Token));
        return await Task.WhenAny(running, Task.Delay(Wait)) == running ? await running : null;
    }

    public async Task<byte[]> Get(long offset)
    {
        using var file = running is { IsCompletedSuccessfully: true } ? File.OpenHandle(Copy) : throw Lost();
        var bytes = new byte[IClientApiGrain.ChunkBytes];
        return bytes[..await RandomAccess.ReadAsync(file, bytes, offset)];
    }

    public Task End()
    {
        DeactivateOnIdle();
        return stop.CancelAsync();
    }

    public override async Task OnDeactivateAsync(DeactivationReason reason, CancellationToken cancellationToken)
    {
        await stop.CancelAsync();
        await Task.WhenAny(running ?? Task.CompletedTask);
        folder?.Delete(recursive: true);
    }

    private static UnavailableException Lost() => new("the silo that held the copy has stopped: run the command again");
}
