using System.Diagnostics;
using System.Runtime.Loader;

namespace Sidelobe.Cli.Shell;

/// <summary>
/// Generic code cannot all be precompiled, and compiling it is half of a short command's time. The runtime can list
/// what a run compiled, and compile that on another core in the next run. Each verb's list is kept in the user's cache.
/// </summary>
/// <remarks>
/// The runtime writes its list in place, and can crash on one that is torn. So it only ever sees a private file, and
/// the shared one has a checksum and is replaced in one step. Without a usable cache, a command starts more slowly.
/// </remarks>
internal sealed class StartupProfile
{
    /// <summary>A longer run compiles much that a short one would not need.</summary>
    private static readonly TimeSpan Short = TimeSpan.FromSeconds(2);

    private readonly long began = Stopwatch.GetTimestamp();
    private readonly string shared;
    private readonly string own;

    private StartupProfile(string folder, string verb)
    {
        shared = Path.Join(folder, $"{verb}.startup");
        own = $"{shared}.{Guid.NewGuid():N}";
        Directory.CreateDirectory(folder);
        var kept = File.Exists(shared) ? File.ReadAllBytes(shared) : [];
        try
        {
            if (kept.Length > sizeof(long) && BitConverter.ToInt64(kept) == Checksum(kept.AsSpan(sizeof(long))))
            {
                File.WriteAllBytes(own, kept.AsSpan(sizeof(long)));
            }

            AssemblyLoadContext.Default.SetProfileOptimizationRoot(folder);
            AssemblyLoadContext.Default.StartProfileOptimization(Path.GetFileName(own));
        }
        finally
        {
            File.Delete(own);
        }
    }

    public static StartupProfile? Start(string[] words)
    {
        try
        {
            return words is [{ Length: > 0 and < 16 } verb, ..]
                && verb.All(char.IsAsciiLetterLower)
                && CacheFolder() is var cache && Path.IsPathRooted(cache)
                ? new StartupProfile(Path.Join(cache, "sidelobe"), verb)
                : null;
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }

    /// <summary>Keeps this run's list if the run was short and did its work.</summary>
    public void Finish(ExitCode code)
    {
        try
        {
            AssemblyLoadContext.Default.StartProfileOptimization(null);
            var wasShort = Stopwatch.GetElapsedTime(began) < Short;
            try
            {
                if (code is ExitCode.Done or ExitCode.Refuted && wasShort && File.Exists(own))
                {
                    var list = File.ReadAllBytes(own);
                    File.WriteAllBytes(own, [.. BitConverter.GetBytes(Checksum(list)), .. list]);
                    File.Move(own, shared, overwrite: true);
                }
            }
            finally
            {
                File.Delete(own);
            }
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            // The next run does without.
        }
    }

    private static string CacheFolder() =>
        Environment.GetEnvironmentVariable("XDG_CACHE_HOME") is { Length: > 0 } named ? named
        : OperatingSystem.IsWindows() ? Environment.GetFolderPath(Environment.SpecialFolder.LocalApplicationData)
        : Path.Join(Environment.GetFolderPath(Environment.SpecialFolder.UserProfile), ".cache");

    /// <summary>FNV-1a. A library's hash would itself have to be compiled first.</summary>
    private static long Checksum(ReadOnlySpan<byte> bytes)
    {
        var hash = 14695981039346656037;
        foreach (var next in bytes)
        {
            hash = unchecked((hash ^ next) * 1099511628211);
        }

        return unchecked((long)hash);
    }
}
