using System.IO.Hashing;
using Sidelobe.Core;

namespace Sidelobe.Formats;

/// <summary>Opens a file that a user has named. Every fault is a <see cref="BadInputException"/>.</summary>
public static class UserFile
{
    /// <summary>Opens a text file, or standard input for <c>-</c>. A byte-order mark sets the encoding.</summary>
    public static StreamReader OpenText(string path) => new(Open(path));

    /// <summary>Opens an attached file, standard input for <c>-</c>, or else the file at the path.</summary>
    internal static Stream Open(string path) => Attachments.Open(path) ?? OpenOnDisk(path);

    internal static FileStream OpenOnDisk(string path)
    {
        try
        {
            return new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            var cause = error switch
            {
                _ when Directory.Exists(path) => "this is a folder, not a file",
                FileNotFoundException or DirectoryNotFoundException or ArgumentException => "there is no such file",
                UnauthorizedAccessException => "permission to read it is denied",
                _ => error.Message,
            };
            throw new BadInputException(TerminalText.Escape($"{path}: {cause}"));
        }
    }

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
