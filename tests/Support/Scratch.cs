namespace Sidelobe.Tests;

/// <summary>A temporary folder.</summary>
internal sealed class Scratch : IDisposable
{
    public string Root { get; } = Directory.CreateTempSubdirectory("sidelobe-").FullName;

    public string this[string name] => Path.Combine(Root, name);

    /// <summary>A file of the repository.</summary>
    public static string Source(string path) => Path.Combine(Repository.Root, path);

    public void Dispose() => Directory.Delete(Root, recursive: true);
}
