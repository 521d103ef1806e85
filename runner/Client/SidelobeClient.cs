using System.Runtime.CompilerServices;
using Sidelobe.Client;
using Sidelobe.Contracts;
using Sidelobe.Core;
using Sidelobe.Silo;
using Sidelobe.Store;

// Programs compiled against release 0.1.1 look for these types in this assembly.
[assembly: TypeForwardedTo(typeof(ConnectOptions))]
[assembly: TypeForwardedTo(typeof(RecordPage))]

namespace Sidelobe.Client;

/// <summary>
/// A <see cref="JobClient"/> that can also run its jobs in this process, and move or tidy a whole store.
/// </summary>
public sealed class SidelobeClient : JobClient
{
    private const string Exists = "it exists, and a backup replaces nothing";

    private readonly StoreAccess store;

    internal SidelobeClient(Link link, Mathematics mathematics, EmbedOptions? local = null)
        : base(link, mathematics.Validate)
    {
        IsEmbedded = link is EmbeddedLink;
        store = link is ClusterLink cluster ? StoreAccesses.Remote(cluster) : StoreAccesses.Local(local!);
    }

    /// <summary>Whether jobs run in this process, so that no silo will take up one that is waiting.</summary>
    public bool IsEmbedded { get; }

    /// <summary>
    /// Starts a silo in this process. It opens no port, and works only on jobs submitted or resumed here.
    /// </summary>
    public static Task<SidelobeClient> EmbedAsync(EmbedOptions options, CancellationToken cancel = default)
    {
        cancel.ThrowIfCancellationRequested();
        return Task.FromResult(Embed(options, Mathematics.Core));
    }

    /// <summary>Connects to a cluster.</summary>
    public static new async Task<SidelobeClient> ConnectAsync(
        ConnectOptions options, CancellationToken cancel = default) =>
        new(await ClusterLink.ConnectAsync(options, cancel).ConfigureAwait(false), Mathematics.Core);

    /// <summary>What the store holds.</summary>
    public Task<StoreReport> DescribeStoreAsync(CancellationToken cancel = default) =>
        store(StoreAction.Describe, [], "", cancel);

    /// <summary>
    /// Writes the store, as it is at one moment, into a new SQLite store, and says what that holds. The file appears
    /// whole or not at all, and never replaces another.
    /// </summary>
    public async Task<StoreReport> BackupAsync(string file, CancellationToken cancel = default)
    {
        var draft = CreateDraft(file);
        try
        {
            var report = await store(StoreAction.Backup, [], draft, cancel).ConfigureAwait(false);
            File.Move(draft, file);
            return report with { Bytes = new FileInfo(file).Length };
        }
        catch (IOException) when (Path.Exists(file))
        {
            throw Unwritable(file, Exists);
        }
        finally
        {
            SqliteFile.Delete(draft);
        }
    }

    /// <summary>Adds the jobs, records and inputs of a SQLite store that this one lacks, all of them or none.</summary>
    public Task<StoreReport> ImportAsync(string file, CancellationToken cancel = default) =>
        store(StoreAction.Import, [], file, cancel);

    /// <summary>Deletes the inputs that no job names, and gives unused space back.</summary>
    public Task<StoreReport> CompactAsync(CancellationToken cancel = default) =>
        store(StoreAction.Compact, [], "", cancel);

    /// <summary>Deletes a job that is not running, with the records and inputs that no other job uses.</summary>
    public async Task<StoreReport> DeleteJobAsync(string job, CancellationToken cancel = default)
    {
        var info = await GetJobAsync(job, cancel).ConfigureAwait(false);
        if (info.State == JobState.Running)
        {
            throw new BadInputException($"job {info.Id} is running: cancel it first");
        }

        await (info.HasEnded ? Task.CompletedTask : CancelAsync(info.Id, cancel)).ConfigureAwait(false);
        return await store(StoreAction.DeleteJob, [info.Id], "", cancel).ConfigureAwait(false);
    }

    internal static SidelobeClient Embed(EmbedOptions options, Mathematics mathematics)
    {
        var silo = new EmbeddedSilo(options.Store, options.Threads, options.Patience, mathematics);
        return new SidelobeClient(new EmbeddedLink(silo), mathematics, options);
    }

    private protected override Task DropInputsAsync(string[] hashes, CancellationToken cancel) =>
        store(StoreAction.DropInputs, hashes, "", cancel);

    /// <summary>The draft is as large as the store, so it is not hidden from whoever kills its backup.</summary>
    private static string CreateDraft(string file)
    {
        if (string.IsNullOrWhiteSpace(file) || file.Contains('\0'))
        {
            throw new BadInputException("a backup needs the name of a file");
        }

        try
        {
            var name = $"sidelobe-{Guid.NewGuid().ToString("N")[..8]}.partial";
            var draft = Path.Exists(file)
                ? throw Unwritable(file, Exists)
                : Path.Combine(Path.GetDirectoryName(Path.GetFullPath(file))!, name);
            File.Create(draft).Dispose();
            return draft;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            var isMissing = error is DirectoryNotFoundException;
            throw Unwritable(file, isMissing ? "its folder does not exist" : "its folder takes no new file");
        }
    }

    private static BadInputException Unwritable(string file, string cause) =>
        new($"{file}: cannot be written: {cause}");
}
