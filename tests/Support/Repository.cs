namespace Sidelobe.Tests;

/// <summary>The checkout that the tests were built from.</summary>
internal static class Repository
{
    public static string Root { get; } = FindRoot(new(AppContext.BaseDirectory));

    /// <summary>With <c>SIDELOBE_REFRESH=1</c>, tests that compare with a committed file rewrite it instead.</summary>
    public static bool IsRefreshing => Environment.GetEnvironmentVariable("SIDELOBE_REFRESH") == "1";

    public static string Case(string name) => Path.Combine(AppContext.BaseDirectory, "cases", name);

    private static string FindRoot(DirectoryInfo folder) =>
        File.Exists(Path.Combine(folder.FullName, "Distributed.sln")) ? folder.FullName : FindRoot(folder.Parent!);
}
