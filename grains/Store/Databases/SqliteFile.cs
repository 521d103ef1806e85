using System.Diagnostics;
using Microsoft.Data.Sqlite;
using static SQLitePCL.raw;

namespace Sidelobe.Store;

/// <summary>
/// The ways to open a store's file. Nothing but SQLite may open it, since closing any handle to a file drops all of
/// this process's locks on it.
/// </summary>
internal sealed class SqliteFile(string path, TimeSpan lockWait)
{
    /// <summary>Steps of SQLite's virtual machine, which take some tens of microseconds together.</summary>
    private const int StepsPerLook = 1000;

    private static readonly TimeSpan ProgressInterval = TimeSpan.FromMilliseconds(250);

    /// <summary>Deletes a store with the files that SQLite keeps beside it.</summary>
    public static void Delete(string file) =>
        Array.ForEach(["", "-wal", "-shm", "-journal"], ending => File.Delete(file + ending));

    /// <summary>Unlike <see cref="File.Exists"/>, it throws when a folder may not be entered.</summary>
    public bool Exists()
    {
        try
        {
            File.GetAttributes(path);
            return true;
        }
        catch (Exception error) when (error is FileNotFoundException or DirectoryNotFoundException)
        {
            return false;
        }
    }

    /// <summary>A value that changes whenever anyone writes to the store, or shows progress.</summary>
    public object Changes()
    {
        var file = Target();

        // An empty log comes and goes with every connection, also with that of the caller.
        return (Stamp(file), Stamp(file + "-wal") is { Bytes: > 0 } log ? log : default);
    }

    /// <summary>
    /// A writer may hold the lock for long and write nothing, as while it compacts the store or looks for records that
    /// an import lacks. As long as its statements advance, it renews the file's time, so that the others keep waiting.
    /// </summary>
    public void ShowProgress(SqliteConnection connection, bool writes)
    {
        var shown = Stopwatch.StartNew();
        sqlite3_progress_handler(connection.Handle, writes ? StepsPerLook : 0, Look, null);

        int Look(object _)
        {
            // Outside a transaction, the steps are those of a writer that is itself waiting for the lock.
            if (shown.Elapsed > ProgressInterval && sqlite3_get_autocommit(connection.Handle) == 0)
            {
                shown.Restart();
                Touch();
            }

            return 0;
        }
    }

    public SqliteConnection OpenEmpty() => Open(":memory:", SqliteOpenMode.ReadWriteCreate);

    /// <summary>
    /// Null if the file or its folder is read-only. SQLite would read a read-only file, but leave a read-only log
    /// beside it, which would stop later writers.
    /// </summary>
    public SqliteConnection? OpenWritable()
    {
        var file = Path.GetFullPath(path);
        Directory.CreateDirectory(Path.GetDirectoryName(file)!);
        var connection = Open(file, SqliteOpenMode.ReadWriteCreate);
        if (sqlite3_db_readonly(connection.Handle, "main") == 0
            && sqlite3_exec(connection.Handle, "PRAGMA schema_version") is not (SQLITE_READONLY or SQLITE_CANTOPEN))
        {
            return connection;
        }

        connection.Dispose();
        return null;
    }

    /// <summary>
    /// Opens the file without creating anything. Locks need the log's index, which is there while anyone has the store
    /// open. Without it, what was read counts only if <paramref name="isUndisturbed"/> says so afterwards.
    /// </summary>
    public SqliteConnection OpenReadOnly(out Func<bool> isUndisturbed)
    {
        var file = Target();
        if (File.Exists(file + "-wal") && File.Exists(file + "-shm"))
        {
            isUndisturbed = () => true;
            return Open(file, SqliteOpenMode.ReadOnly);
        }

        var (main, log) = (Stamp(file), Stamp(file + "-wal"));
        isUndisturbed = () => main == Stamp(file) && (log.Bytes == 0 || log == Stamp(file + "-wal"));
        var uri = "file:" + Uri.EscapeDataString(file);
        if (log.Bytes == 0)
        {
            return Open($"{uri}?immutable=1", SqliteOpenMode.ReadOnly);
        }

        // An immutable file's log would be ignored. In exclusive mode, the log's index is built in memory.
        var unlocked = OperatingSystem.IsWindows() ? "win32-none" : "unix-none";
        var connection = Open($"{uri}?vfs={unlocked}", SqliteOpenMode.ReadOnly);
        sqlite3_exec(connection.Handle, "PRAGMA locking_mode = EXCLUSIVE");
        return connection;
    }

    private static (long Bytes, DateTime Written) Stamp(string file) =>
        new FileInfo(file) is { Exists: true } info ? (info.Length, info.LastWriteTimeUtc) : default;

    /// <summary>If the store is a link, its log lies beside the file that it leads to.</summary>
    private string Target()
    {
        var file = new FileInfo(path);
        return (file.LinkTarget is null ? file : file.ResolveLinkTarget(returnFinalTarget: true)!).FullName;
    }

    private void Touch()
    {
        try
        {
            File.SetLastWriteTimeUtc(Target(), DateTime.UtcNow);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // Only the file's owner may set its time. The others still see what is written.
        }
    }

    private SqliteConnection Open(string source, SqliteOpenMode mode)
    {
        var settings = new SqliteConnectionStringBuilder
        {
            DataSource = source,
            Mode = mode,
            Pooling = false,
            DefaultTimeout = (int)Math.Ceiling(lockWait.TotalSeconds),
        };
        var connection = new SqliteConnection(settings.ConnectionString);
        connection.Open();

        // Short native waits inside the provider's own retries, which alone would sleep 150 ms at a time.
        sqlite3_busy_timeout(connection.Handle, 500);
        return connection;
    }
}
