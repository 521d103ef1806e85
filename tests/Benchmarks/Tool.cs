namespace Sidelobe.Benchmarks;

internal static class Tool
{
    /// <summary>The command as users run it. The copy beside the benchmarks lacks the precompiled libraries.</summary>
    public static string Command { get; } = Path.Combine(
        AppContext.BaseDirectory.Replace(Path.Combine("tests", "Benchmarks"), Path.Combine("runner", "Cli")),
        "sidelobe");
}
