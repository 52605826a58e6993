using System.Globalization;
using System.Runtime.CompilerServices;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.DependencyInjection;
using Stickle.Hosting;
using Stickle.Models;
using Stickle.Segments;

namespace Stickle.Cli.Commands;

/// <summary>
/// The entities that a filter matches, among those that a segment would see, for a model known only by its name.
/// </summary>
internal abstract class Matches
{
    public static Matches Of(IServiceProvider scope, StickleModel model, Filter filter) => (Matches)Activator.CreateInstance(
        typeof(Typed<,>).MakeGenericType(model.EntityType.ClrType, model.Key.ClrType), scope, model, filter)!;

    public abstract Task<long> CountAsync(CancellationToken cancellationToken);

    public abstract IAsyncEnumerable<string> KeysAsync(CancellationToken cancellationToken);

    private sealed class Typed<TEntity, TKey>(IServiceProvider scope, StickleModel model, Filter filter) : Matches
        where TEntity : class, IStickleEntity
    {
        private readonly StickleRuntime _runtime = scope.GetRequiredService<StickleRuntime>();

        public override Task<long> CountAsync(CancellationToken cancellationToken) =>
            Entities().LongCountAsync(cancellationToken);

        public override async IAsyncEnumerable<string> KeysAsync(
            [EnumeratorCancellation] CancellationToken cancellationToken)
        {
            var (keys, collation) = ((IQueryable<TKey>)model.SelectKeys(Entities()), _runtime.Storage.Dialect.ByteCollation);
            var ordered =
                model.KeyType == KeyType.Text
                    ? keys.OrderBy(key => EF.Functions.Collate(key, collation))
                    : keys.OrderBy(key => key);
            await foreach (var key in ordered.AsAsyncEnumerable().WithCancellation(cancellationToken))
            {
                yield return Convert.ToString(key, CultureInfo.InvariantCulture)!;
            }
        }

        private IQueryable<TEntity> Entities()
        {
            var context = _runtime.ContextOf(scope);
            context.Database.SetCommandTimeout(0);
            return scope.GetRequiredService<SegmentInput>().Of<TEntity>(context).StickleWhere(filter);
        }
    }
}
