using Sidelobe.Core;

namespace Sidelobe.Formats;

/// <summary>Finds what a user means by a subject among those of a store.</summary>
public static class StoredSubjects
{
    /// <summary>
    /// The name under which a subject's records are kept. Beside any spelling of its path, a file is found by its name
    /// alone, and a definition by the name that it gives itself; the latest job decides among several.
    /// </summary>
    /// <param name="name">The subject as it was typed.</param>
    /// <param name="stored">The subject of each job, the newest first.</param>
    /// <param name="input">Gives a stored input by its hash.</param>
    public static async Task<string> FindAsync(
        string name, IAsyncEnumerable<Subject> stored, Func<string, Task<Input?>> input)
    {
        if (name.Length == 0 || name.Contains('\0') || TypedSubject.IsFamily(name))
        {
            return name;
        }

        var path = new TypedSubject(name, [], []).StoredName;
        var mayBeShort = Path.GetFileName(name) == name && !File.Exists(name);
        string? meant = null;
        await foreach (var each in stored.DistinctBy(subject => subject.Name).ConfigureAwait(false))
        {
            if (each.Name == path || each.Name == name)
            {
                return each.Name;
            }

            meant ??= mayBeShort && await IsCalledAsync(each, name, input).ConfigureAwait(false) ? each.Name : null;
        }

        return meant ?? path;
    }

    private static async Task<bool> IsCalledAsync(Subject subject, string name, Func<string, Task<Input?>> input) =>
        Path.GetFileName(subject.Name) == name
        || (subject is { Kind: SubjectKind.Definition, Content: { } hash }
            && await input(hash).ConfigureAwait(false) is { } text
            && TypedSubject.Describe(text, subject.Name).Name == name);
}
