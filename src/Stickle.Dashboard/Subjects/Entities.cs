using System.Linq.Expressions;
using Microsoft.EntityFrameworkCore;
using Stickle.Hosting;
using Stickle.Models;
using Stickle.Segments;

namespace Stickle.Dashboard.Subjects;

/// <summary>
/// The app's rows of one model, as a segment sees them, so that every count agrees. Only keys and display names are selected.
/// Keys go in and out in their stored form.
/// </summary>
internal abstract class Entities
{
    public static Entities Of(IServiceProvider scope, StickleModel model) => (Entities)Activator.CreateInstance(
        typeof(Typed<,>).MakeGenericType(model.EntityType.ClrType, model.Key.ClrType), scope, model)!;

    public abstract Task<long> CountAsync(Filter? filter, CancellationToken cancellationToken);

    /// <summary>One page of the keys that match, in the order of the app's own index.</summary>
    public abstract Task<List<object>> KeysAsync(Filter? filter, object? after, int limit, CancellationToken cancellationToken);

    /// <summary>Those of the subjects that have a row, each with the name that the app gives it, if any.</summary>
    public abstract Task<Dictionary<object, string?>> NamesAsync(
        IReadOnlyCollection<object> subjects, CancellationToken cancellationToken);

    /// <summary>Stands for a subject in the calls that take an entity.</summary>
    public abstract IStickleEntity Reference(object subject);

    private sealed class Typed<TEntity, TKey>(IServiceProvider scope, StickleModel model) : Entities
        where TEntity : class, IStickleEntity
    {
        public override Task<long> CountAsync(Filter? filter, CancellationToken cancellationToken) =>
            Matching(filter).LongCountAsync(cancellationToken);

        public override async Task<List<object>> KeysAsync(
            Filter? filter, object? after, int limit, CancellationToken cancellationToken)
        {
            var keys = (IQueryable<TKey>)model.SelectKeys(Matching(filter));
            keys = after is null ? keys : keys.Where(Follows((TKey)model.EntityKeyOf(after)));
            return (
                await keys.OrderBy(key => key).Take(limit).ToListAsync(cancellationToken)).ConvertAll(key => model.Store(key!));
        }

        public override async Task<Dictionary<object, string?>> NamesAsync(
            IReadOnlyCollection<object> subjects, CancellationToken cancellationToken)
        {
            var entity = Expression.Parameter(typeof(TEntity), "entity");
            var name = scope.GetServices<ModelSetting>().OfType<DisplayNameSetting>()
                .Where(setting => setting.EntityType.IsAssignableTo(typeof(TEntity)))
                .OrderBy(setting => setting.EntityType != typeof(TEntity))
                .Aggregate<DisplayNameSetting, Expression>(
                    Expression.Constant(null, typeof(string)),
                    (otherwise, setting) => setting.EntityType == typeof(TEntity)
                        ? Expression.Invoke(setting.Name, entity)
                        : Expression.Condition(
                            Expression.TypeIs(entity, setting.EntityType),
                            Expression.Invoke(setting.Name, Expression.Convert(entity, setting.EntityType)),
                            otherwise));
            var pair = Expression.New(typeof(Tuple<TKey, string?>).GetConstructors()[0], model.KeyExpression(entity), name);
            var rows = await Matching(null).Where(model.KeyIsOneOf<TEntity>(subjects))
                .Select(Expression.Lambda<Func<TEntity, Tuple<TKey, string?>>>(pair, entity))
                .ToListAsync(cancellationToken);
            return rows.ToDictionary(row => model.Store(row.Item1!), row => row.Item2);
        }

        public override IStickleEntity Reference(object subject) => StickleSubject.Of<TEntity>(model.EntityKeyOf(subject));

        private static Expression<Func<TKey, bool>> Follows(TKey last)
        {
            Expression<Func<TKey>> parameter = () => last;
            var key = Expression.Parameter(typeof(TKey), "key");
            var order =
                Expression.Call(key, typeof(TKey).GetMethod(nameof(IComparable.CompareTo), [typeof(TKey)])!, parameter.Body);
            return Expression.Lambda<Func<TKey, bool>>(Expression.GreaterThan(order, Expression.Constant(0)), key);
        }

        private IQueryable<TEntity> Matching(Filter? filter)
        {
            var context = scope.GetRequiredService<StickleRuntime>().ContextOf(scope);
            var all = scope.GetRequiredService<SegmentInput>().Of<TEntity>(context);
            return filter is null ? all : all.StickleWhere(filter);
        }
    }
}
