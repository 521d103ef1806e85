using Microsoft.Data.Sqlite;
using static SQLitePCL.raw;

namespace Sidelobe.Store;

/// <summary>
/// The connections that a writer keeps to a SQLite store between its calls. SQLite itself moves the log into the file
/// only when the log is large or the last connection closes, so a copy of the file would lack the latest records. Here
/// that also happens whenever the writer pauses or leaves.
/// </summary>
internal sealed class IdleConnections : IDisposable
{
    /// <summary>Moving the log waits for the disk, which a loop of short jobs should not do after each.</summary>
    private static readonly TimeSpan Pause = TimeSpan.FromSeconds(1);

    private readonly Stack<SqliteConnection> idle = new();
    private Timer? timer;
    private bool disposed;

    public SqliteConnection? Take()
    {
        lock (idle)
        {
            return idle.TryPop(out var connection) ? connection : null;
        }
    }

    public bool TryKeep(SqliteConnection connection, bool hasWritten)
    {
        lock (idle)
        {
            if (disposed)
            {
                return false;
            }

            idle.Push(connection);
            if (hasWritten)
            {
                timer ??= new Timer(_ => Settle());
                timer.Change(Pause, Timeout.InfiniteTimeSpan);
            }

            return true;
        }
    }

    public void Dispose()
    {
        lock (idle)
        {
            disposed = true;
            timer?.Dispose();
            while (idle.TryPop(out var connection))
            {
                MoveLog(connection);
                connection.Dispose();
            }
        }
    }

    /// <summary>False if another connection stood in the way, so that a later try could move more.</summary>
    private static bool MoveLog(SqliteConnection connection) =>
        sqlite3_wal_checkpoint_v2(connection.Handle, "main", SQLITE_CHECKPOINT_PASSIVE, out var pages, out var moved)
            != SQLITE_BUSY
        && moved == pages;

    private void Settle()
    {
        lock (idle)
        {
            if (!disposed && !(idle.TryPeek(out var connection) && MoveLog(connection)))
            {
                timer!.Change(Pause, Timeout.InfiniteTimeSpan);
            }
        }
    }
}
