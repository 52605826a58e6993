namespace Stickle.Storage;

/// <summary>
/// Reads a property of the raw event in scope, at a path of keys. Each reading is that of <see cref="Facts.PropertyValue"/>,
/// and is null where the property has none.
/// </summary>
internal abstract class PropertySql
{
    /// <summary>Whether it is there and is not null. Never null itself.</summary>
    public abstract Sql IsPresent(string[] keys);

    public abstract Sql Text(string[] keys);

    public virtual Sql TextIs(string[] keys, string text) => $"{Text(keys)} = {text}";

    /// <summary>Whether a search for a folded <paramref name="part"/> succeeds in the folded text.</summary>
    public abstract Sql Finds(string[] keys, string part, Func<Sql, Sql, Sql> search);

    public abstract Sql Number(string[] keys);

    public abstract Sql Boolean(string[] keys);

    /// <summary>In microseconds.</summary>
    public abstract Sql Instant(string[] keys);

    /// <summary>The number of the day, where the text is only a date.</summary>
    public abstract Sql Date(string[] keys);
}
