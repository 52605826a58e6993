using System.Data.Common;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Unicode;
using Stickle.Facts;
using Stickle.Hosting;
using Stickle.Models;
using Stickle.Storage;
using Stickle.Time;

namespace Stickle.Erasure;

/// <summary>Writes what is stored about a subject as JSON, a row at a time, so a long history takes no more memory.</summary>
internal sealed class SubjectExport(StorageSession session, StickleModel model, object subject, Utf8JsonWriter json)
{
    private const int FlushBytes = 32 * 1024;

    private static readonly JsonWriterOptions Format =
        new() { Indented = true, NewLine = "\n", Encoder = JavaScriptEncoder.Create(UnicodeRanges.All) };

    private readonly SubjectRows _rows = new(session, model, [subject]);

    private enum Cell
    {
        Text,
        Time,
        Day,
        Number,
        Boolean,
        Json,
        Kind,
    }

    public static async Task WriteAsync(
        StickleRuntime runtime, StickleModel model, object subject, Stream destination, CancellationToken cancellationToken)
    {
        using var outside = StickleRuntime.OutsideAmbientTransaction();
        await using var session = await runtime.OpenAsync(cancellationToken);
        session.TimeoutSeconds = 0;
        await using var json = new Utf8JsonWriter(destination, Format);
        await new SubjectExport(session, model, subject, json).WriteAsync(cancellationToken);
    }

    private async Task WriteAsync(CancellationToken cancellationToken)
    {
        var erased = Tombstone.Exists(session.Provider, model, $"{subject}");
        json.WriteStartObject();
        json.WriteString("model", model.Name);
        json.WriteString("key", StoredModel.StoredKeyText(model.EntityKeyOf(subject)));
        json.WriteBoolean("erased", await session.NumberAsync($"SELECT {erased}", cancellationToken) == 1);
        foreach (var (name, query, members) in Sections())
        {
            json.WriteStartArray(name);
            await using var command = session.CreateCommand(query);
            await using var row = await command.ExecuteReaderAsync(cancellationToken);
            while (await row.ReadAsync(cancellationToken))
            {
                WriteRow(row, members);
                if (json.BytesPending > FlushBytes)
                {
                    await json.FlushAsync(cancellationToken);
                }
            }

            json.WriteEndArray();
        }

        json.WriteEndObject();
        await json.FlushAsync(cancellationToken);
    }

    private IEnumerable<(string Name, Sql Query, (string Name, Cell Kind)[] Members)> Sections()
    {
        var (name, at) = (Of("name", "metric"), ("at", Cell.Time));
        yield return ("anonymousIds", model.Anonymous.MergedInto(session.Tables, subject), [("id", Cell.Text)]);
        yield return (
            "events",
            $"SELECT {name}, at, value, id, offline, properties FROM {Events(MetricKind.Event)}",
            [
                ("name", Cell.Text),
                at,
                ("value", Cell.Number),
                ("id", Cell.Text),
                ("offline", Cell.Boolean),
                ("properties", Cell.Json),
            ]);
        yield return (
            "requests",
            $"SELECT {name}, {Of("name", "route")}, at, id, properties FROM {Events(MetricKind.Request)}",
            [("path", Cell.Text), ("route", Cell.Text), at, ("id", Cell.Text), ("properties", Cell.Json)]);
        yield return (
            "attributes",
            $"SELECT {name}, text, at FROM {_rows.Attributes} ORDER BY 1",
            [("name", Cell.Text), ("value", Cell.Text), at]);
        yield return (
            "attributeHistory",
            $"SELECT {name}, text, at FROM {_rows.AttributeHistory} ORDER BY at, sequence, 1",
            [("name", Cell.Text), ("value", Cell.Text), at]);
        yield return (
            "sessions",
            $"SELECT started_at, ended_at FROM {_rows.Sessions} ORDER BY 1",
            [("startedAt", Cell.Time), ("endedAt", Cell.Time)]);
        yield return (
            "days",
            $"""
            SELECT day, {Of("kind", "metric")}, nullif({name}, ''), occurrences, nullif(value_count, 0),
                value_sum, value_min, value_max
            FROM {_rows.Daily} ORDER BY 1, 2, 3
            """,
            [
                ("date", Cell.Day),
                ("kind", Cell.Kind),
                ("name", Cell.Text),
                ("count", Cell.Number),
                ("values", Cell.Number),
                ("sum", Cell.Number),
                ("min", Cell.Number),
                ("max", Cell.Number),
            ]);
        yield return (
            "segments",
            $"SELECT {OfSegment("entered_at", _rows.SegmentMembers)} ORDER BY 1",
            [("name", Cell.Text), ("enteredAt", Cell.Time)]);
        yield return (
            "segmentHistory",
            $"SELECT {OfSegment("entered, at", _rows.SegmentHistory)} ORDER BY 1, own.version",
            [("name", Cell.Text), ("entered", Cell.Boolean), at]);

        if (_rows.Memberships is { } pairs)
        {
            yield return (
                "memberships",
                $"SELECT user_key, company_key FROM {pairs} ORDER BY 1, 2",
                [("user", Cell.Text), ("company", Cell.Text)]);
        }

        Sql Events(MetricKind kind) => $"{_rows.Events} AND kind = {(short)kind} ORDER BY at, 1";

        Sql OfSegment(string columns, Sql rows) => $"""
            coalesce(listed.name, '(all)'), {Sql.Raw(columns)}
            FROM (SELECT * FROM {rows}) own LEFT JOIN {session.Tables.Segments} listed ON listed.id = own.segment
            """;

        Sql Of(string column, string metric) =>
            $"(SELECT {Sql.Raw(column)} FROM {session.Tables.Metrics} metrics WHERE metrics.id = {Sql.Raw(metric)})";
    }

    private void WriteRow(DbDataReader row, (string Name, Cell Kind)[] members)
    {
        json.WriteStartObject();
        foreach (var (i, (name, kind)) in members.Index().Where(member => !row.IsDBNull(member.Index)))
        {
            json.WritePropertyName(name);
            switch (kind)
            {
                case Cell.Number:
                    json.WriteRawValue(AttributeValue.Format(row.GetDecimal(i)));
                    break;
                case Cell.Boolean:
                    json.WriteBooleanValue(row.GetBoolean(i));
                    break;
                case Cell.Json:
                    JsonElement.Parse(row.GetString(i)).WriteTo(json);
                    break;
                default:
                    json.WriteStringValue(kind switch
                    {
                        Cell.Time => session.Provider.ReadInstant(row, i).ToString(),
                        Cell.Day => IsoText.Format(DayCalendar.DateOf(row.GetInt32(i))),
                        Cell.Kind => JsonNamingPolicy.CamelCase.ConvertName(((MetricKind)row.GetInt16(i)).ToString()),
                        _ => row.GetString(i),
                    });
                    break;
            }
        }

        json.WriteEndObject();
    }
}
