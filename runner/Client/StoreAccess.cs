using System.Diagnostics;
using Orleans;
using Sidelobe.Contracts;
using Sidelobe.Core;
using Sidelobe.Store;

namespace Sidelobe.Client;

/// <summary>Runs an action on a whole store. The file is on this machine.</summary>
internal delegate Task<StoreReport> StoreAccess(
    StoreAction action, string[] arguments, string file, CancellationToken cancel);

internal static class StoreAccesses
{
    public static StoreAccess Local(EmbedOptions options) => async (action, arguments, file, cancel) =>
    {
        var isCopy = action is StoreAction.Backup or StoreAction.Compact;
        if (isCopy && !File.Exists(options.Store))
        {
            throw new BadInputException($"there is no store '{options.Store}'");
        }

        await using var database = new SqliteDatabase(options.Store, options.Patience);
        return await new StoreTools(database).RunAsync(action, arguments, file, cancel).ConfigureAwait(false);
    };

    public static StoreAccess Remote(ClusterLink link) => async (action, arguments, file, cancel) =>
    {
        IStoreGrain? grain = null;
        try
        {
            grain = link.Grains.GetGrain<IStoreGrain>(Guid.NewGuid().ToString("N"));
            await (action == StoreAction.Import ? UploadAsync(grain, file, cancel) : Task.CompletedTask)
                .ConfigureAwait(false);
            var report = await FinishAsync(() => grain.Run(action, arguments), link.Patience, cancel)
                .ConfigureAwait(false);
            await (action == StoreAction.Backup ? DownloadAsync(grain, file, cancel) : Task.CompletedTask)
                .ConfigureAwait(false);
            return report;
        }
        catch (RefusedException refusal)
        {
            throw new BadInputException(refusal.Message);
        }
        catch (ArgumentException) when (grain is null)
        {
            throw new BadInputException("the cluster runs an older Sidelobe, which has no commands for its store");
        }
        catch (Exception fault) when (fault is TimeoutException or Orleans.Runtime.OrleansException)
        {
            throw new UnavailableException(
                "the cluster stopped answering: run the command again. If it is only busy, --patience waits longer");
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            throw new UnavailableException($"a copy of the store cannot be written here: {fault.Message}");
        }
        finally
        {
            await (grain?.End() ?? Task.CompletedTask).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    };

    /// <summary>Asks until there is a report. A silo that is busy with the action may be slow to say so.</summary>
    internal static async Task<StoreReport> FinishAsync(
        Func<Task<StoreReport?>> ask, TimeSpan patience, CancellationToken cancel)
    {
        for (var silence = Stopwatch.StartNew(); ;)
        {
            try
            {
                if (await ask().WaitAsync(cancel).ConfigureAwait(false) is { } report)
                {
                    return report;
                }

                silence.Restart();
            }
            catch (TimeoutException) when (silence.Elapsed < 3 * patience)
            {
                // The call can be repeated.
            }
        }
    }

    private static async Task UploadAsync(IStoreGrain grain, string file, CancellationToken cancel)
    {
        await using var stream = await SnapshotAsync(file, cancel).ConfigureAwait(false);
        var chunk = new byte[IClientApiGrain.ChunkBytes];
        for (int count; (count = await stream.ReadAsync(chunk, cancel).ConfigureAwait(false)) > 0;)
        {
            await grain.Put(stream.Position - count, chunk[..count]).WaitAsync(cancel).ConfigureAwait(false);
        }
    }

    /// <summary>
    /// The file may be in use, so what is sent is a copy of it at one moment. The copy loses its name at once, so that
    /// a command that is killed while sending it leaves nothing behind.
    /// </summary>
    private static async Task<FileStream> SnapshotAsync(string file, CancellationToken cancel)
    {
        var copy = Path.GetTempFileName();
        try
        {
            await StoreTools.CopySourceAsync(file, copy, cancel).ConfigureAwait(false);
            return new FileStream(copy, FileMode.Open, FileAccess.Read, FileShare.Read | FileShare.Delete);
        }
        finally
        {
            SqliteFile.Delete(copy);
        }
    }

    private static async Task DownloadAsync(IStoreGrain grain, string file, CancellationToken cancel)
    {
        await using var stream = File.Create(file);
        while (await grain.Get(stream.Position).WaitAsync(cancel).ConfigureAwait(false) is [_, ..] chunk)
        {
            await stream.WriteAsync(chunk, cancel).ConfigureAwait(false);
        }

        stream.Flush(flushToDisk: true);
    }
}
