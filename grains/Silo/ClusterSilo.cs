namespace Sidelobe.Silo;

/// <summary>Runs one silo of a cluster.</summary>
public static class ClusterSilo
{
    /// <summary>Joins the cluster, serves until <paramref name="stop"/> fires, and then drains.</summary>
    /// <param name="options">The silo's settings.</param>
    /// <param name="ready">Called once, with a line that contains <c>ready</c>, when the silo serves.</param>
    /// <param name="stop">The caller ties this to SIGTERM and Ctrl-C.</param>
    public static Task RunAsync(SiloOptions options, Action<string> ready, CancellationToken stop) =>
        throw new NotImplementedException();
}
