using Sidelobe.Core;

namespace Sidelobe.Cli.Shell;

internal static class UserFile
{
    /// <summary>Opens a text file, or standard input for <c>-</c>. A byte-order mark sets the encoding.</summary>
    public static StreamReader OpenText(string path)
    {
        try
        {
            return path == "-" ? new(Console.OpenStandardInput()) : new(path);
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException or ArgumentException)
        {
            var cause = Directory.Exists(path) ? "is a folder, not a file"
                : File.Exists(path) ? $"cannot be read: {fault.Message}"
                : "no such file";
            throw new BadInputException($"{path}: {cause}");
        }
    }
}
