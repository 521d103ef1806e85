namespace Sidelobe.Cli.Rpc;

/// <summary>What differs for a command that a program calls through <c>sidelobe rpc</c>.</summary>
/// <param name="Id">The call's number, which each reply repeats.</param>
/// <param name="Replies">The way back to the program.</param>
/// <param name="Clusters">Connections that outlast the call.</param>
/// <param name="StoresNothing">Whether work runs in this process, without a store.</param>
internal sealed record Caller(long Id, Replies Replies, ClusterPool Clusters, bool StoresNothing)
{
    public void Progress(string line) => Replies.Send(Id, json => json.WriteString("progress", line));
}
