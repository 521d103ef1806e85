using Npgsql;
using Sidelobe.Core;

namespace Sidelobe.Store;

/// <summary>Reads <c>postgres://</c> addresses. No message quotes one, since it may hold a password.</summary>
internal static class PostgresAddress
{
    /// <summary>The command would mask a password here, even a placeholder.</summary>
    private const string Form = "postgres://USER@HOST[:PORT]/DATABASE";

    public static NpgsqlConnectionStringBuilder Parse(string address, string? passwordFile)
    {
        // An unescaped '/', '?' or '#' in a password would move the rest of it into parts that messages do show.
        if (!Uri.TryCreate(address, UriKind.Absolute, out var uri)
            || uri.Scheme is not ("postgres" or "postgresql")
            || uri.Host.Length == 0
            || (uri.PathAndQuery + uri.Fragment).Contains('@'))
        {
            throw new BadInputException($"--store must be {Form}, with special characters percent-encoded");
        }

        var user = uri.UserInfo.Split(':', 2).Select(Uri.UnescapeDataString).ToArray();
        var database = Uri.UnescapeDataString(uri.AbsolutePath.TrimStart('/'));
        var settings = new NpgsqlConnectionStringBuilder
        {
            Host = uri.IdnHost,
            Port = uri.Port > 0 ? uri.Port : NpgsqlConnection.DefaultPort,
            Username = user[0].Length > 0 ? user[0] : null,
            Password = user.Length > 1 ? user[1] : null,
            Database = database.Length > 0 ? database : null,
        };
        foreach (var option in uri.Query.TrimStart('?').Split('&', StringSplitOptions.RemoveEmptyEntries))
        {
            Apply(settings, [.. option.Split('=', 2).Select(Uri.UnescapeDataString)]);
        }

        if (passwordFile is not null)
        {
            settings.Password = ReadPassword(passwordFile);
        }

        return settings;
    }

    private static void Apply(NpgsqlConnectionStringBuilder settings, string[] option)
    {
        switch (option)
        {
            case ["sslmode", "disable" or "allow" or "prefer" or "require" or "verify-ca" or "verify-full"]:
                settings.SslMode = Enum.Parse<SslMode>(option[1].Replace("-", ""), ignoreCase: true);
                break;
            case ["sslrootcert", var file]:
                settings.RootCertificate = file;
                break;
            case ["sslcert", var file]:
                settings.SslCertificate = file;
                break;
            case ["sslkey", var file]:
                settings.SslKey = file;
                break;
            case ["user", var user]:
                settings.Username = user;
                break;
            case ["password", var password]:
                settings.Password = password;
                break;
            default:
                throw new BadInputException(
                    "--store takes only the options user, password, sslrootcert, sslcert, sslkey and "
                    + "sslmode (disable, allow, prefer, require, verify-ca or verify-full)");
        }
    }

    private static string ReadPassword(string file)
    {
        try
        {
            return File.ReadAllText(file).TrimEnd('\r', '\n');
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new BadInputException($"--password-file cannot be read: {error.Message}");
        }
    }
}
