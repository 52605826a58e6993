using System.Linq.Expressions;
using System.Runtime.CompilerServices;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Query;
using Stickle.Models;
using Stickle.Segments;

namespace Stickle.Attributes;

/// <summary>Goes once through the rows of one class in key order, and has the database work out their attributes.</summary>
internal abstract class RowPages
{
    /// <param name="attributes">All of one class, and all tracked or all computed.</param>
    /// <param name="input">Decides which global query filters apply to computed attributes.</param>
    public static RowPages Of(IReadOnlyList<DeclaredAttribute> attributes, SegmentInput input) =>
        (RowPages)Activator.CreateInstance(
            typeof(RowPages<,>).MakeGenericType(attributes[0].EntityType, attributes[0].Model.Key.ClrType), attributes, input)!;

    /// <summary>Has EF write the SQL of each computed attribute, and runs none of it.</summary>
    public static void ThrowIfUntranslatable(IEnumerable<DeclaredAttribute> attributes, SegmentInput input, DbContext context)
    {
        foreach (var attribute in attributes.Where(attribute => attribute.Expression is not null))
        {
            try
            {
                Of([attribute], input).Translate(context);
            }
            catch (Exception error) when (error is InvalidOperationException or NotSupportedException)
            {
                throw new InvalidOperationException(
                    $"EF cannot translate the computed attribute '{attribute.Name}' of {attribute.Model.Name}. Write it with "
                        + $"mapped properties and navigations, or set it with SetAttributeAsync. {error.Message}",
                    error);
            }
        }
    }

    /// <summary>The subjects of the next rows, or null once there are no more.</summary>
    public abstract Task<List<object>?> NextAsync(DbContext context, int size, CancellationToken cancellationToken);

    /// <summary>For each subject that still has a row: the value of each attribute, and then the entity's key.</summary>
    public abstract Task<List<object?[]>> ReadAsync(
        DbContext context, IReadOnlyCollection<object> subjects, CancellationToken cancellationToken);

    protected abstract void Translate(DbContext context);
}

internal sealed class RowPages<TEntity, TKey>(IReadOnlyList<DeclaredAttribute> attributes, SegmentInput input) : RowPages
    where TEntity : class
{
    private readonly ParameterExpression _entity = Expression.Parameter(typeof(TEntity), "entity");
    private StrongBox<TKey>? _last;

    private StickleModel Model => attributes[0].Model;

    private Expression Key => Model.KeyExpression(_entity);

    private Expression<Func<TEntity, object?[]>> Values => Expression.Lambda<Func<TEntity, object?[]>>(
        Expression.NewArrayInit(typeof(object), attributes.Select(ValueOf).Append(Key).Select(Boxed)), _entity);

    public override async Task<List<object>?> NextAsync(DbContext context, int size, CancellationToken cancellationToken)
    {
        var (rows, key) = (Rows(context), Expression.Lambda<Func<TEntity, TKey>>(Key, _entity));
        var keys = await (_last is null ? rows : rows.Where(After(_last)))
            .OrderBy(key)
            .Select(key)
            .Take(size)
            .ToListAsync(cancellationToken);
        if (keys is [])
        {
            return null;
        }

        _last = new(keys[^1]);
        return [.. keys.Select(found => Model.SubjectOf(found)).OfType<object>()];
    }

    public override Task<List<object?[]>> ReadAsync(
        DbContext context, IReadOnlyCollection<object> subjects, CancellationToken cancellationToken) =>
        Rows(context).Where(Model.KeyIsOneOf<TEntity>(subjects)).Select(Values).ToListAsync(cancellationToken);

    protected override void Translate(DbContext context)
    {
        Rows(context).Select(Values).ToQueryString();
        foreach (var value in attributes.Select(ValueOf).Where(value => WholeEntityUse.IsIn(value, context.Model)))
        {
            // In a condition, EF runs nothing in memory.
            var isNull = Expression.Equal(Boxed(value), Expression.Constant(null));
            Rows(context).Where(Expression.Lambda<Func<TEntity, bool>>(isNull, _entity)).ToQueryString();
        }
    }

    // As nullable, because the greatest of no rows is null whatever its type says.
    private static UnaryExpression Boxed(Expression value) => Expression.Convert(
        value.Type.IsValueType && Nullable.GetUnderlyingType(value.Type) is null
            ? Expression.Convert(value, typeof(Nullable<>).MakeGenericType(value.Type))
            : value,
        typeof(object));

    private Expression ValueOf(DeclaredAttribute attribute) => attribute.Expression is { } computed
        ? ReplacingExpressionVisitor.Replace(computed.Parameters[0], _entity, computed.Body)
        : Expression.Call(
            typeof(EF),
            nameof(EF.Property),
            [attribute.Property!.ClrType],
            _entity,
            Expression.Constant(attribute.Property.Name));

    // A save captures a row whatever the filters say of it, so the refresh of tracked attributes sees every row too.
    private IQueryable<TEntity> Rows(DbContext context) => attributes[0].Source == AttributeSource.Tracked
        ? context.Set<TEntity>().IgnoreQueryFilters()
        : input.Of<TEntity>(context).AsNoTracking();

    private Expression<Func<TEntity, bool>> After(StrongBox<TKey> last)
    {
        var bound = Expression.Field(Expression.Constant(last), nameof(last.Value));
        var isAfter = typeof(TKey) == typeof(string)
            ? Expression.GreaterThan(
                Expression.Call(typeof(string), nameof(string.Compare), null, Key, bound), Expression.Constant(0))
            : Expression.GreaterThan(Key, bound);
        return Expression.Lambda<Func<TEntity, bool>>(isAfter, _entity);
    }
}
