using System.Data.Common;
using Microsoft.Data.Sqlite;
using Microsoft.Extensions.Options;

namespace Stickle.Cli.Shell;

/// <summary>Turns an exception into a message and an exit code.</summary>
internal static class Failures
{
    public const int Failed = 1;
    public const int WrongInput = 2;
    public const string Cancelled = "Cancelled.";

    private const int NotADatabase = 26;

    public static int ExitCodeOf(Exception error) =>
        error is StickleInputException or SqliteException { SqliteErrorCode: NotADatabase } ? WrongInput : Failed;

    public static string Describe(Exception error, bool verbose) => error switch
    {
        _ when verbose => error.ToString(),
        StickleInputException => error.Message,
        SqliteException { SqliteErrorCode: NotADatabase } =>
            "The database file is not a SQLite database. Check its path.",
        DbException or InvalidOperationException { InnerException: DbException } =>
            $"Database error: {WithCauses(error)}",
        InvalidOperationException or IOException or UnauthorizedAccessException or OptionsValidationException =>
            WithCauses(error),
        _ => $"{WithCauses(error)} ({error.GetType().Name}; --verbose shows where)",
    };

    private static string WithCauses(Exception error) => error.InnerException switch
    {
        null => error.Message,

        // EF wraps a refused connection in advice about retrying, which is of no use on a command line.
        DbException cause when error.Source?.Contains("EntityFrameworkCore", StringComparison.Ordinal) == true =>
            WithCauses(cause),
        var cause when error.Message.Contains(cause.Message, StringComparison.Ordinal) => error.Message,
        var cause => $"{error.Message.TrimEnd('.')}: {WithCauses(cause)}",
    };
}
