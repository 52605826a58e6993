using System.Globalization;
using System.Runtime.CompilerServices;
using System.Security.Cryptography;
using System.Text;
using Microsoft.Data.Sqlite;
using Microsoft.EntityFrameworkCore.Storage.ValueConversion;
using Stickle.Facts;
using Stickle.Time;

namespace Stickle.Sqlite;

/// <summary>
/// What SQLite lacks: exact decimals, time zones, Unicode case and a hash. The schema uses none, so any tool can open the file.
/// </summary>
internal static class SqliteFunctions
{
    private static readonly ConditionalWeakTable<SqliteConnection, object?> Registered = [];
    private static readonly Func<long, DateTimeOffset> Unpack = new DateTimeOffsetToBinaryConverter().ConvertFromProviderTyped;

    /// <summary>The connection keeps them, and registers them again each time it opens.</summary>
    public static void Register(SqliteConnection connection)
    {
        if (!Registered.TryAdd(connection, null))
        {
            return;
        }

        Combining("stickle_sum", "stickle_add", (left, right) => left + right);
        Combining("stickle_min", "stickle_least", (left, right) => left.CompareTo(right) <= 0 ? left : right);
        Combining("stickle_max", "stickle_greatest", (left, right) => left.CompareTo(right) >= 0 ? left : right);
        connection.CreateFunction(
            "stickle_subtract",
            (string? left, string? right) => (Read(left) - Read(right))?.ToString(),
            true);
        connection.CreateFunction(
            "stickle_multiply",
            (string? left, string? right) => (Read(left) * Read(right))?.ToString(),
            true);
        connection.CreateFunction(
            "stickle_compare",
            (string? left, string? right) => Read(right) is { } other ? Read(left)?.CompareTo(other) : null,
            true);
        connection.CreateFunction("stickle_day", (long at, string zone) => DayCalendar.For(zone).DayOf(new(at)), true);
        connection.CreateFunction("stickle_sha256", (string text) => SHA256.HashData(Encoding.UTF8.GetBytes(text)), true);
        connection.CreateFunction("stickle_fold", (string? text) => text is null ? null : StoredText.Fold(text), true);

        // The app's own DateTimeOffset columns, as EF writes them and as its binary converter does.
        connection.CreateFunction(
            "stickle_instant",
            (string? text) => text is null
                ? (long?)null
                : DateTimeOffset.Parse(text, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal).UtcTicks,
            true);
        connection.CreateFunction(
            "stickle_packed_instant",
            (long? packed) => packed is { } bits ? Unpack(bits).UtcTicks : (long?)null,
            true);
        connection.CreateFunction<string, bool>("stickle_fail", message => throw new InvalidOperationException(message));
        SqliteProperties.Register(connection);

        // An aggregate and its form for two values. Both pass over nulls.
        void Combining(string aggregate, string pair, Func<ExactNumber, ExactNumber, ExactNumber> combine)
        {
            connection.CreateAggregate<string?, ExactNumber?, string?>(aggregate, null, Step, result => result?.ToString(), true);
            connection.CreateFunction(pair, (string? left, string? right) => Step(Read(left), right)?.ToString(), true);

            ExactNumber? Step(ExactNumber? soFar, string? text) =>
                Read(text) is not { } next ? soFar : soFar is { } earlier ? combine(earlier, next) : next;
        }
    }

    private static ExactNumber? Read(string? text) => text is null ? null : ExactNumber.Parse(text);
}
