using Stickle.Models;
using Stickle.Storage;
using Stickle.Time;

namespace Stickle.Postgres;

/// <summary>
/// Rows as one array for each column, which <c>unnest</c> turns back into rows. One statement then serves any number of them.
/// </summary>
internal sealed class Columns<TRow>(KeyType keyType, IReadOnlyCollection<TRow> rows)
{
    private readonly List<Sql> _arrays = [];

    public Sql Unnest => $"unnest({Sql.Join(", ", _arrays)})";

    public Columns<TRow> Key(Func<TRow, object> key) => With(Columns.Keys(keyType, rows.Select(key)));

    public Columns<TRow> Time(Func<TRow, Instant?> at) =>
        Add(row => at(row) is { } time ? new DateTimeOffset(time.Utc) : (DateTimeOffset?)null);

    public Columns<TRow> Add<TValue>(Func<TRow, TValue> value) => With(rows.Select(value).ToArray());

    private Columns<TRow> With(Array array)
    {
        _arrays.Add(Sql.Value(array));
        return this;
    }
}

internal static class Columns
{
    public static Columns<TRow> Of<TRow>(StoredModel model, IReadOnlyCollection<TRow> rows) => new(model.KeyType, rows);

    public static Array Keys(KeyType keyType, IEnumerable<object> keys) => keyType switch
    {
        KeyType.Integer => keys.Cast<long>().ToArray(),
        KeyType.Uuid => keys.Cast<Guid>().ToArray(),
        _ => keys.Cast<string>().ToArray(),
    };
}
