using System.Data.Common;
using System.Linq.Expressions;
using Microsoft.EntityFrameworkCore;
using Stickle.Dashboard.Subjects;
using Stickle.Facts;
using Stickle.Hosting;
using Stickle.Models;
using Stickle.Refine;
using Stickle.Refine.Behaviour;
using Stickle.Refine.Matching;
using Stickle.Segments;

namespace Stickle.Dashboard.Explorer;

/// <summary>The rows that meet a filter, and whose key is the text of a search or whose name holds it.</summary>
internal abstract class FoundRows
{
    public static FoundRows Of(IServiceProvider scope, StickleModel model, RefinedQuery? filter, string search) =>
        ((FoundRows)Activator.CreateInstance(typeof(Typed<>).MakeGenericType(model.EntityType.ClrType))!)
            .Find(scope, model, filter, search);

    /// <summary>The SQL for their keys. The command is never run.</summary>
    public abstract DbCommand Keys();

    public abstract Task WriteCsvAsync(Stream destination, CancellationToken cancellationToken);

    protected abstract FoundRows Find(IServiceProvider scope, StickleModel model, RefinedQuery? filter, string search);

    private sealed class Typed<TEntity> : FoundRows
        where TEntity : class, IStickleEntity
    {
        private StickleModel _model = null!;
        private IQueryable<TEntity> _rows = null!;

        public override DbCommand Keys() => _model.SelectKeys(_rows).CreateDbCommand();

        public override Task WriteCsvAsync(Stream destination, CancellationToken cancellationToken) =>
            _rows.WriteStickleCsvAsync(destination, cancellationToken);

        protected override FoundRows Find(IServiceProvider scope, StickleModel model, RefinedQuery? filter, string search)
        {
            var context = scope.GetRequiredService<StickleRuntime>().ContextOf(scope);
            var all = scope.GetRequiredService<SegmentInput>().Of<TEntity>(context);
            (_model, _rows) = (model, filter is null ? all : Narrow(all, filter));
            if (search.Length > 0)
            {
                var ways = SubjectReader.NamingAttributes
                    .Select(name => Match.Where(Filter.Text(name).Contains(search))).ToList();
                if (model.TryParseEntityKey(search) is { } key)
                {
                    ways.Add(Match.Where(model.KeyIsOneOf<TEntity>([model.Store(key)])));
                }

                var names = scope.GetServices<ModelSetting>().OfType<DisplayNameSetting>()
                    .Where(setting => setting.EntityType == typeof(TEntity))
                    .Select(setting => NameHolds(setting.Name, search));
                ways.AddRange(names.Where(name => Translates(all.Where(name))).Select(name => Match.Where(name)));
                _rows = Match.Any(ways).ApplyTo(_rows);
            }

            return this;
        }

        // A ready-made filter starts from the rows that a segment does, so that saving it changes no count.
        private static IQueryable<TEntity> Narrow(IQueryable<TEntity> all, RefinedQuery filter) =>
            !filter.IsValid ? all.Where(_ => false)
            : ModelFilters.IsReadyMade(filter.Valid.Filter!) ? filter.Valid.Match!.ApplyTo(all)
            : filter.Query as IQueryable<TEntity> ?? throw new StickleInputException(
                $"The app's filter '{filter.FilterName}' has the name of a model, but other rows. Give it another name.");

        private static Expression<Func<TEntity, bool>> NameHolds(LambdaExpression name, string search)
        {
            var part = StoredText.Fold(search);
            var (from, to) = CaseFolding.For(part);
            Expression<Func<string, bool>> holds =
                text => ColumnFunctions.Fold(text, from, to).Replace("ß", "ss").Contains(part);
            return Expression.Lambda<Func<TEntity, bool>>(Expression.Invoke(holds, name.Body), name.Parameters);
        }

        // EF can work out in memory a name that it cannot search by, such as an interpolated string.
        private static bool Translates(IQueryable<TEntity> query)
        {
            try
            {
                return query.ToQueryString().Length > 0;
            }
            catch (InvalidOperationException)
            {
                return false;
            }
        }
    }
}
