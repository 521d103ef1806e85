using Sidelobe.Core;

namespace Sidelobe.Silo;

/// <summary>All that a silo asks of the core. Tests of faults put other work behind it.</summary>
internal sealed record Mathematics(
    string Version,
    Action<Request, Func<string, byte[]>> Validate,
    Func<Request, Func<string, byte[]>, IWork> Open)
{
    public static Mathematics Core { get; } = new(Work.MathematicsVersion, Work.Validate, Work.Open);

    /// <summary>The hashes of the inputs that a request names.</summary>
    public static IEnumerable<string> Inputs(Request request) =>
        new[] { request.Subject.Content, request.With?.Content }.OfType<string>().Distinct();
}
