using Stickle.Hosting;
using Stickle.Models;
using Stickle.Schema;
using Stickle.Storage;

namespace Stickle.Rollups;

/// <summary>
/// Derives everything again from the raw facts, in one transaction during which writers wait and readers see the old answers.
/// It is also how a database takes on the time zone or session gap that the options state.
/// </summary>
internal sealed class RollupRebuilder(StickleRuntime runtime)
{
    /// <summary>Rebuilds every model that the database holds, or the one named, and returns the settings now in force.</summary>
    public async Task<DatabaseSettings> RebuildAsync(string? modelName, CancellationToken cancellationToken)
    {
        await using var session = await runtime.ConnectAsync(cancellationToken);
        var settings = await runtime.Schema.OpenAsync(session, cancellationToken);
        session.TimeoutSeconds = 0;
        var models = new List<StoredModel>();
        await session.AtomicallyAsync(
            async () =>
            {
                await session.Provider.LockFactsAsync(session, cancellationToken);
                var before = await DatabaseSettings.LockAsync(session, cancellationToken);
                settings = Wanted(before, modelName);
                if (settings.Calendar != before.Calendar)
                {
                    // They are worked out again from the histories, in the new days.
                    await session.ExecuteAsync(
                        $"DELETE FROM {session.Tables.Statistics}; DELETE FROM {session.Tables.AttributeStatistics}",
                        cancellationToken);
                }

                await session.ExecuteAsync(
                    $"""
                    UPDATE {session.Tables.Settings}
                    SET time_zone = {settings.Calendar.Name}, session_gap = {settings.SessionGapMicroseconds},
                        raw_from_day = {settings.RawFromDay}, rollups_from_day = {settings.RollupsFromDay}
                    """,
                    cancellationToken);
                models = await ModelRegistry.ReadAsync(session, modelName, cancellationToken);
                foreach (var model in models)
                {
                    await RebuildAsync(session, model, settings, cancellationToken);
                }
            },
            cancellationToken);
        runtime.Schema.Observe(settings);
        foreach (var keyType in models.Select(model => model.KeyType).Distinct())
        {
            await session.Provider.AnalyzeAsync(session, keyType, cancellationToken);
        }

        return settings;
    }

    private DatabaseSettings Wanted(DatabaseSettings before, string? modelName)
    {
        var settings = before.With(runtime.Options);
        if (settings.Calendar != before.Calendar && before.RawFromDay is not null)
        {
            var raw = settings.Calendar.FirstDayFrom(before.RawFrom);
            settings = settings with
            {
                RawFromDay = raw,
                RollupsFromDay = before.RollupsFromDay > raw ? raw : before.RollupsFromDay,
            };
        }

        return settings == before || modelName is null
            ? settings
            : throw new StickleInputException("A new time zone or session gap applies to every model, so rebuild them all.");
    }

    private static async Task RebuildAsync(
        StorageSession session,
        StoredModel model,
        DatabaseSettings settings,
        CancellationToken cancellationToken)
    {
        var recount = new Recount(session, model, settings);
        var (tables, day) = (recount.Tables, recount.DayOf($"at"));
        Sql[] statements =
        [
            $"DELETE FROM {tables.Sessions} WHERE {recount.KeptSessions}",
            $"INSERT INTO {tables.Sessions} ({Recount.SessionColumns}, model) SELECT {Recount.SessionColumns}, {model.Id} "
                + $"FROM ({recount.Sessions}) sessions",
            $"DELETE FROM {tables.Daily} WHERE {recount.KeptDaily}",
            $"INSERT INTO {tables.Daily} ({Recount.DailyColumns}) {recount.Daily} ORDER BY metric, day",
            $"UPDATE {tables.AttributeHistory} SET day = {day} WHERE {recount.MetricOfModel} AND day <> {day}",
            AttributeSql.MarkReplaced(tables, recount.MetricOfModel),
            $"DELETE FROM {tables.Attributes} WHERE {recount.MetricOfModel}",
            $"INSERT INTO {tables.Attributes} ({AttributeSql.Columns}) {recount.Attributes}",
        ];
        foreach (var statement in statements)
        {
            await session.ExecuteAsync(statement, cancellationToken);
        }

        await (session.Provider.RunningTotals?.RebuildAsync(session, model, cancellationToken) ?? Task.CompletedTask);
    }
}
