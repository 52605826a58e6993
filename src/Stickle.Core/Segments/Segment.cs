namespace Stickle;

/// <summary>Marks a segment class, whatever its members are. Derive from <see cref="Segment{TEntity}"/>.</summary>
public interface ISegment;

/// <summary>
/// A group of subjects, defined by a query. Stickle finds the class at start-up, builds it through dependency injection
/// for each export, and stores who is in it and when they came and went.
/// </summary>
/// <typeparam name="TEntity">The class of its members.</typeparam>
public abstract class Segment<TEntity> : ISegment
    where TEntity : class, IStickleEntity
{
    /// <summary>Narrows all entities to the segment's members. The query runs inside the database.</summary>
    public abstract IQueryable<TEntity> Build(IQueryable<TEntity> entities);
}
