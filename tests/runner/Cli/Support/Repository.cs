namespace Sidelobe.Cli.Tests.Support;

/// <summary>The checkout that the tests were built from.</summary>
internal static class Repository
{
    public static string Root { get; } = FindRoot(new(AppContext.BaseDirectory));

    /// <summary>With <c>SIDELOBE_REFRESH=1</c>, tests that compare with a committed file rewrite it instead.</summary>
    public static bool IsRefreshing => Environment.GetEnvironmentVariable("SIDELOBE_REFRESH") == "1";

    /// <summary>Where the command itself was built, in the configuration of these tests.</summary>
    public static string CommandFolder { get; } =
        AppContext.BaseDirectory.Replace(Path.Combine(Root, "tests", "runner"), Path.Combine(Root, "runner"));

    public static string Case(string name) => Path.Combine(AppContext.BaseDirectory, "cases", name);

    private static string FindRoot(DirectoryInfo folder) =>
        File.Exists(Path.Combine(folder.FullName, "Distributed.sln")) ? folder.FullName : FindRoot(folder.Parent!);
}
