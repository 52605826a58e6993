using System.Data.Common;
using System.Globalization;
using Stickle.Facts;

namespace Stickle.Models;

/// <summary>How a key is stored: as a <see cref="long"/>, a <see cref="Guid"/> or a <see cref="string"/>.</summary>
internal enum KeyType
{
    Integer = 1,
    Uuid = 2,
    Text = 3,
}

/// <summary>What the database knows of a model, which is enough to write, verify and rebuild its facts.</summary>
internal record StoredModel
{
    /// <summary>Ends the name of a space of anonymous ids. No entity's model can have a colon in its name.</summary>
    public const string AnonymousSuffix = ":anonymous";

    public StoredModel(string name, KeyType keyType)
    {
        Name = name;
        KeyType = keyType;
        Id = (int)StableHash.Int64("model", name);
        Sessions = Metric.Of(Id, MetricKind.Session, "");
    }

    public int Id { get; }

    public string Name { get; }

    public KeyType KeyType { get; }

    /// <summary>The id of the nameless segment that holds all of its rows, for its statistics.</summary>
    public long RosterId => Id;

    /// <summary>The metric under which the starts of sessions are rolled up.</summary>
    public Metric Sessions { get; }

    /// <summary>Whether this is a space of anonymous ids, which is not shown to users as a model.</summary>
    public bool IsAnonymous => Name.EndsWith(AnonymousSuffix, StringComparison.Ordinal);

    /// <summary>The order in which every writer locks subjects, so that none waits for another in a circle.</summary>
    public static Comparer<object> KeyOrder { get; } = Comparer<object>.Create((left, right) =>
        left is string text ? string.CompareOrdinal(text, (string)right) : ((IComparable)left).CompareTo(right));

    public static string StoredKeyText(object subject) => Convert.ToString(subject, CultureInfo.InvariantCulture)!;

    /// <summary>The inverse of <see cref="StoredKeyText"/>.</summary>
    public object StoredKeyFrom(string text) => KeyType switch
    {
        KeyType.Integer => long.Parse(text, CultureInfo.InvariantCulture),
        KeyType.Uuid => Guid.Parse(text),
        _ => text,
    };

    public object ReadKey(DbDataReader row, int ordinal) => KeyType switch
    {
        // The app's key column may be narrower than a stored key.
        KeyType.Integer => row.GetInt64(ordinal),
        KeyType.Uuid => row.GetGuid(ordinal),
        _ => row.GetValue(ordinal),
    };
}
