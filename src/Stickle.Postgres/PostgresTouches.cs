using Stickle.Models;
using Stickle.Segments;
using Stickle.Storage;

namespace Stickle.Postgres;

internal static class PostgresTouches
{
    public static Sql Insert(StorageProvider provider, StoredModel model, IReadOnlyList<Touch> touches) => $"""
        INSERT INTO {provider.Tables.For(model).Touches} (subject, segment, token, due_at, quiet, model)
        SELECT *, {model.Id}
        FROM {Keys(model, touches).Time(touch => touch.DueAt).Add(touch => touch.Quiet).Unnest} marks (subject)
        WHERE NOT {Tombstone.Exists(provider, model, $"marks.subject")}
        """;

    public static Sql Delete(Tables tables, StoredModel model, IReadOnlyList<Touch> touches) => $"""
        DELETE FROM {tables.For(model).Touches} stored USING {Keys(model, touches).Unnest} settled (subject, segment, token)
        WHERE stored.subject = settled.subject AND stored.segment = settled.segment AND stored.token = settled.token
        """;

    private static Columns<Touch> Keys(StoredModel model, IReadOnlyList<Touch> touches) =>
        Columns.Of(model, touches).Key(touch => touch.Subject).Add(touch => touch.Segment).Add(touch => touch.Token);
}
