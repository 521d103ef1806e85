using System.Diagnostics;
using Sidelobe.Contracts;

namespace Sidelobe.Silo;

/// <summary>All that differs between an embedded silo and a member of a cluster.</summary>
internal interface IRole
{
    /// <summary>See <see cref="Exchange.Worker"/>.</summary>
    string Worker { get; }

    int Threads { get; }

    /// <summary>How many silos are alive, this one included.</summary>
    int Silos { get; }

    /// <summary>How often an idle worker asks again without having been signalled.</summary>
    TimeSpan Poll { get; }

    /// <summary>Whether to keep trying when the store fails, or to tell the waiting command.</summary>
    bool OutlastsFaults { get; }

    /// <summary>Whether requests come from this process, which has validated them already.</summary>
    bool TrustsClients { get; }

    /// <summary>Whether a worker is known to have ended, so that its leases need not run out.</summary>
    bool IsGone(string worker);

    /// <summary>Tells other silos that there is a job to adopt.</summary>
    Task AnnounceJob();
}

/// <summary>Other workers on a job are other commands on the same store, which cannot signal this one.</summary>
internal sealed class EmbeddedRole(int threads) : IRole
{
    public const string Prefix = "embedded@";

    private static readonly string Machine = $"{Prefix}{Environment.MachineName}@";
    private static int instances;

    public string Worker { get; } = $"{Machine}{Environment.ProcessId}@{Interlocked.Increment(ref instances)}";

    public int Threads => threads;

    public int Silos => 1;

    public TimeSpan Poll => TimeSpan.FromMilliseconds(250);

    public bool OutlastsFaults => false;

    public bool TrustsClients => true;

    public bool IsGone(string worker) =>
        worker != Worker
        && worker.StartsWith(Machine, StringComparison.Ordinal)
        && int.TryParse(worker[Machine.Length..].Split('@')[0], out var process)
        && !Exists(process);

    public Task AnnounceJob() => Task.CompletedTask;

    private static bool Exists(int process)
    {
        try
        {
            Process.GetProcessById(process).Dispose();
            return true;
        }
        catch (ArgumentException)
        {
            return false;
        }
    }
}

/// <summary>Workers are silos, and Orleans' membership knows which have died.</summary>
internal sealed class ClusterRole(
    SiloOptions options, ILocalSiloDetails silo, IClusterMembershipService membership, IGrainFactory grains) : IRole
{
    public string Worker { get; } = silo.SiloAddress.ToParsableString();

    public int Threads => options.Threads;

    public int Silos => membership.CurrentSnapshot.Members.Values.Count(member => member.Status == SiloStatus.Active);

    public TimeSpan Poll => TimeSpan.FromSeconds(2);

    public bool OutlastsFaults => true;

    public bool TrustsClients => false;

    // An imported job may still name the command that worked on it in the other store.
    public bool IsGone(string worker) =>
        worker.StartsWith(EmbeddedRole.Prefix, StringComparison.Ordinal)
        || (membership.CurrentSnapshot.Members.TryGetValue(SiloAddress.FromParsableString(worker), out var member)
            && member.Status == SiloStatus.Dead);

    public Task AnnounceJob() => grains.GetGrain<IJobSignalGrain>(0).Signal();
}
