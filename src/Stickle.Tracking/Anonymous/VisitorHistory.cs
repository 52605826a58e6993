using System.Data.Common;
using Stickle.Facts;
using Stickle.Models;
using Stickle.Schema;
using Stickle.Storage;
using Stickle.Storage.Writes;
using Stickle.Writing;

namespace Stickle.Anonymous;

/// <summary>Reads what is stored about an anonymous id, as facts about the subject that takes it over.</summary>
internal sealed class VisitorHistory(StorageSession session, SubjectRows visitor, StickleModel model, object subject)
{
    private Dictionary<long, Metric> _metrics = [];

    public async Task<(List<Fact> Facts, Inheritance Older)> ReadAsync(CancellationToken cancellationToken)
    {
        _metrics = (await session.QueryAsync(
            $"""
            SELECT id, kind, name FROM {session.Tables.Metrics} WHERE id IN (
                SELECT metric FROM {visitor.Daily} UNION SELECT metric FROM {visitor.AttributeHistory}
                UNION SELECT metric FROM {visitor.Events} UNION SELECT route FROM {visitor.Events})
            """,
            row => (row.GetInt64(0), Metric.Of(model.Id, (MetricKind)row.GetInt16(1), row.GetString(2))),
            cancellationToken)).ToDictionary();
        var facts = await session.QueryAsync(
            $"SELECT metric, at, route, value, properties, offline, id FROM {visitor.Events} ORDER BY at",
            Event,
            cancellationToken);

        // Read after the events: retention moves its horizon before it deletes, so from this one on none was missing.
        var settings = (await DatabaseSettings.LoadAsync(session, cancellationToken))!;
        var older = Inheritance.None;
        if (settings.RawFromDay is { } day)
        {
            facts.RemoveAll(fact => fact.At < settings.Calendar.StartOf(day));
            older = await OlderAsync(settings, day, cancellationToken);
        }

        facts.AddRange(await session.QueryAsync(
            $"SELECT metric, at, sequence, text FROM {visitor.AttributeHistory}", Attribute, cancellationToken));
        return (facts, older);
    }

    private static decimal? Number(DbDataReader row, int ordinal) => row.IsDBNull(ordinal) ? null : row.GetDecimal(ordinal);

    private async Task<Inheritance> OlderAsync(DatabaseSettings settings, int rawFromDay, CancellationToken cancellationToken)
    {
        var sessions = await session.QueryAsync(
            $"SELECT started_at, ended_at FROM {visitor.Sessions} AND started_at < {settings.Calendar.StartOf(rawFromDay)}",
            row => new Session(subject, session.Provider.ReadInstant(row, 0), session.Provider.ReadInstant(row, 1)),
            cancellationToken);
        var daily = await session.QueryAsync(
            $"""
            SELECT metric, day, occurrences, value_count, value_sum, value_min, value_max
            FROM {visitor.Daily} AND day < {rawFromDay} AND metric <> {model.Anonymous.Sessions.Id}
            """,
            row => new DailyChange(
                subject,
                _metrics[row.GetInt64(0)].Id,
                row.GetInt32(1),
                row.GetInt32(2),
                row.GetInt32(3),
                Number(row, 4),
                Number(row, 5),
                Number(row, 6)),
            cancellationToken);
        return new(sessions, daily, [.. _metrics.Values]);
    }

    private Fact Event(DbDataReader row) => FactRules.WithId(
        new(model, subject, _metrics[row.GetInt64(0)], session.Provider.ReadInstant(row, 1))
        {
            Route = row.IsDBNull(2) ? null : _metrics[row.GetInt64(2)],
            Value = Number(row, 3),
            Properties = row.TextOrNull(4),
            Offline = row.GetBoolean(5),
            Moved = true,
        },
        row.TextOrNull(6));

    private AttributeFact Attribute(DbDataReader row) =>
        new(
            model,
            subject,
            _metrics[row.GetInt64(0)],
            session.Provider.ReadInstant(row, 1),
            AttributeValue.From(row.TextOrNull(3)))
        {
            Sequence = row.GetInt64(2),
            Moved = true,
        };
}
