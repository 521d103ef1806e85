using Sidelobe.Core;
using Sidelobe.Store;

namespace Sidelobe.Silo;

/// <summary>All that a silo asks of the core. Tests of faults put other work behind it.</summary>
/// <param name="Version">As <see cref="Versions"/> writes it. It names the cluster, and is stored with each
/// job.</param>
/// <param name="Validate">Throws for a request that cannot be run.</param>
/// <param name="Open">The computation behind a valid request.</param>
internal sealed record Mathematics(
    string Version,
    Action<Request, Func<string, byte[]>> Validate,
    Func<Request, Func<string, byte[]>, IWork> Open)
{
    public static Mathematics Core { get; } =
        new(Versions.Join(Work.MathematicsVersion, Work.PlanVersion), Work.Validate, Work.OpenForKept);

    public string Results => Versions.Results(Version);
}
