using System.Runtime.ExceptionServices;
using Microsoft.Data.Sqlite;

namespace Stickle.Sqlite;

/// <summary>Adds the file, the cause and the fix to the errors of a full disk and of a lock, and keeps their type and codes.</summary>
internal static class SqliteErrors
{
    private const int Busy = 5;
    private const int IoError = 10;
    private const int Full = 13;
    private const int CannotOpen = 14;

    // The index of the write-ahead log grows by this much.
    private const int LeastRoom = 32 * 1024;

    public static SqliteException? Explain(SqliteException error, string file)
    {
        var cause = error.SqliteErrorCode switch
        {
            Busy => $"Another connection or process is holding {file}, and SQLite has one writer at a time. End its " +
                "transaction, or wait longer with 'Default Timeout' in the connection string.",
            var code when code == Full || (code is IoError or CannotOpen && HasNoRoom(file)) =>
                $"The disk that holds {file} is full, or the temporary folder is, or the file is at its max_page_count. " +
                "What was stored before is intact. Make room and try again.",
            _ => null,
        };
        if (cause is null || error.Message.EndsWith(cause, StringComparison.Ordinal))
        {
            return null;
        }

        var explained = new SqliteException($"{error.Message} {cause}", error.SqliteErrorCode, error.SqliteExtendedErrorCode);
        ExceptionDispatchInfo.SetRemoteStackTrace(explained, error.StackTrace ?? "");
        return explained;
    }

    // With no room for the files beside the database, SQLite says only "disk I/O error".
    private static bool HasNoRoom(string file)
    {
        try
        {
            return new DriveInfo(Path.GetDirectoryName(Path.GetFullPath(file))!).AvailableFreeSpace < LeastRoom;
        }
        catch (Exception error) when (error is IOException or ArgumentException or UnauthorizedAccessException)
        {
            return false;
        }
    }
}
