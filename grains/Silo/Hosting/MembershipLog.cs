using System.Net;
using Microsoft.Extensions.Logging;
using Sidelobe.Contracts;

namespace Sidelobe.Silo;

/// <summary>One line for each silo that comes or goes, where Orleans reports every failed call.</summary>
internal sealed class MembershipLog(
    IClusterMembershipService membership, IMembershipTable table, ILocalSiloDetails self, ILogger<MembershipLog> log)
{
    public async Task RunAsync(CancellationToken stop)
    {
        var members = new HashSet<SiloAddress>();
        await foreach (var snapshot in membership.MembershipUpdates.WithCancellation(stop))
        {
            foreach (var silo in Others(snapshot).Where(members.Add))
            {
                log.SiloJoined(silo.Endpoint);
            }

            foreach (var silo in members.Where(silo => snapshot.GetSiloStatus(silo) == SiloStatus.Dead).ToList())
            {
                members.Remove(silo);
                Action<IPEndPoint> report = await WasEvictedAsync(silo, stop) ? log.SiloDied : log.SiloLeft;
                report(silo.Endpoint);
            }
        }
    }

    /// <summary>Says whom a slow start is waiting for.</summary>
    public void ReportWait()
    {
        if (Others(membership.CurrentSnapshot).Select(silo => silo.Endpoint).ToList() is [_, ..] silos)
        {
            log.AwaitingSilos(string.Join(", ", silos));
        }
    }

    private IEnumerable<SiloAddress> Others(ClusterMembershipSnapshot snapshot) => snapshot.Members.Values
        .Where(member => member.Status == SiloStatus.Active && !member.SiloAddress.Equals(self.SiloAddress))
        .Select(member => member.SiloAddress);

    /// <summary>A silo that leaves casts the last vote for its own death.</summary>
    private async Task<bool> WasEvictedAsync(SiloAddress silo, CancellationToken stop)
    {
        try
        {
            var rows = await table.ReadRowAsync(silo, stop);
            return rows.Members is not [{ Item1.SuspectTimes: [.., var vote] }] || !vote.Item1.Equals(silo);
        }
        catch (UnavailableException)
        {
            return true;
        }
    }
}
