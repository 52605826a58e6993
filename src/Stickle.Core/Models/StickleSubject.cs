namespace Stickle;

/// <summary>Stands for an entity by its key alone, so that tracking need not load it.</summary>
public sealed class StickleSubject : IStickleEntity
{
    private StickleSubject(Type entityType, object key) => (EntityType, Key) = (entityType, key);

    internal Type EntityType { get; }

    internal object Key { get; }

    /// <summary>The <typeparamref name="TEntity"/> with this key, whether or not its row exists yet.</summary>
    /// <param name="key">The key, or its text, as in a claim.</param>
    public static StickleSubject Of<TEntity>(object key)
        where TEntity : class, IStickleEntity
    {
        ArgumentNullException.ThrowIfNull(key);
        return new(typeof(TEntity), key);
    }
}
