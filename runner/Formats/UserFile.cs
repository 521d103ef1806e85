using System.IO.Hashing;
using Sidelobe.Core;
using Sidelobe.Formats.Reading;

namespace Sidelobe.Formats;

/// <summary>Opens a file that a user has named. Every fault is a <see cref="BadInputException"/>.</summary>
public static class UserFile
{
    /// <summary>Opens a text file, or standard input for <c>-</c>. A byte-order mark sets the encoding.</summary>
    public static StreamReader OpenText(string path) => new(Attachments.Open(path) ?? Source.Open(path));

    /// <summary>A hash of the bytes of a regular file. A pipe has none, since it can be read only once.</summary>
    internal static string? Hash(string path)
    {
        try
        {
            var file = new FileInfo(path);
            if ((file.ResolveLinkTarget(returnFinalTarget: true) ?? file) is not FileInfo { Exists: true, Length: > 0 })
            {
                return null;
            }

            using var stream = file.OpenRead();
            var hash = new XxHash128();
            hash.Append(stream);
            return Convert.ToHexStringLower(hash.GetCurrentHash());
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }
}
