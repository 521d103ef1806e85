namespace Sidelobe.Tests;

/// <summary>Other programs that tests run.</summary>
internal static class Installed
{
    /// <summary>The first file on the PATH with one of these names. A full path stands for itself.</summary>
    public static string? Find(params string[] names) =>
        (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
        .SelectMany(folder => names.Select(name => Path.Combine(folder, name)))
        .FirstOrDefault(File.Exists);

    public static void Require(string program) => Require(program, Find(program) is not null);

    /// <summary>Skips a test whose program is missing, except in CI, which installs them all.</summary>
    public static void Require(string program, bool isFound)
    {
        var message = $"{program} is not installed";
        Assert.True(isFound || Environment.GetEnvironmentVariable("CI") != "true", message);
        Skip.IfNot(isFound, message);
    }
}
