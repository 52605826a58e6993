using System.Data.Common;
using Stickle.Storage;
using Stickle.Time;

namespace Stickle.Schema;

/// <summary>What the rollups were computed with. It lives in the database, so every process agrees.</summary>
/// <param name="Calendar">The zone that defines days.</param>
/// <param name="SessionGap">The longest pause within a session.</param>
/// <param name="RawFromDay">Retention has dropped the raw events of earlier days.</param>
internal sealed record DatabaseSettings(DayCalendar Calendar, TimeSpan SessionGap, int? RawFromDay)
{
    public static DatabaseSettings Default { get; } = new(DayCalendar.For("UTC"), TimeSpan.FromMinutes(30), null);

    /// <summary>Retention has dropped the rollups of earlier days too. It is never after <see cref="RawFromDay"/>.</summary>
    public int? RollupsFromDay { get; init; }

    public Instant RawFrom => RawFromDay is { } day ? Calendar.StartOf(day) : Instant.Min;

    public Instant RollupsFrom => RollupsFromDay is { } day ? Calendar.StartOf(day) : Instant.Min;

    public long SessionGapMicroseconds => SessionGap.Ticks / TimeSpan.TicksPerMicrosecond;

    public static Sql Query(Tables tables) =>
        $"SELECT time_zone, session_gap, raw_from_day, rollups_from_day FROM {tables.Settings}";

    public static DatabaseSettings Read(DbDataReader row) =>
        new(
            DayCalendar.For(row.GetString(0)),
            TimeSpan.FromMicroseconds(row.GetInt64(1)),
            row.IsDBNull(2) ? null : row.GetInt32(2))
        {
            RollupsFromDay = row.IsDBNull(3) ? null : row.GetInt32(3),
        };

    public static async Task<DatabaseSettings?> LoadAsync(StorageSession session, CancellationToken cancellationToken) =>
        (await session.QueryAsync(Query(session.Tables), Read, cancellationToken)).SingleOrDefault();

    /// <summary>Reads them, and keeps a rebuild and retention from changing them until the transaction ends.</summary>
    public static async Task<DatabaseSettings> LockAsync(StorageSession session, CancellationToken cancellationToken)
    {
        await session.ExecuteAsync($"UPDATE {session.Tables.Settings} SET session_gap = session_gap", cancellationToken);
        return (await LoadAsync(session, cancellationToken))!;
    }

    /// <summary>These settings, with whatever the options state in their place.</summary>
    public DatabaseSettings With(StickleOptions options) => this with
    {
        Calendar = string.IsNullOrEmpty(options.TimeZone) ? Calendar : DayCalendar.For(options.TimeZone),
        SessionGap = options.SessionGap ?? SessionGap,
    };

    public void ThrowIfOtherThan(StickleOptions options)
    {
        var wanted = With(options);
        if (wanted.Calendar.Name != Calendar.Name && !wanted.Calendar.Zone.HasSameRules(Calendar.Zone))
        {
            throw new InvalidOperationException(
                $"Stickle:TimeZone is {wanted.Calendar.Name}, but this database counts its days in {Calendar.Name}. " +
                "Remove the setting to keep the database's zone, or run 'dotnet stickle rebuild' to change it.");
        }

        if (wanted.SessionGapMicroseconds != SessionGapMicroseconds)
        {
            throw new InvalidOperationException(
                $"Stickle:SessionGap is {wanted.SessionGap}, but this database's sessions were derived with {SessionGap}. " +
                "Remove the setting to keep the database's gap, or run 'dotnet stickle rebuild' to change it.");
        }
    }
}
