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

    /// <summary>The metric under which the starts of sessions are rolled up.</summary>
    public Metric Sessions { get; }
}
