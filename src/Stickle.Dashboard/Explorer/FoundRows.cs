using System.Data.Common;
using System.Linq.Expressions;
using Microsoft.EntityFrameworkCore;
using Stickle.Dashboard.Subjects;
using Stickle.Facts;
using Stickle.Hosting;
using Stickle.Models;
using Stickle.Refine;
using Stickle.Refine.Matching;
using Stickle.Segments;

namespace Stickle.Dashboard.Explorer;

/// <summary>The rows that meet a filter, and whose key is the text of a search or whose name holds it.</summary>
internal abstract class FoundRows
{
    public static FoundRows Of(IServiceProvider scope, StickleModel model, Filter? filter, string search) =>
        ((FoundRows)Activator.CreateInstance(typeof(Typed<>).MakeGenericType(model.EntityType.ClrType))!)
            .Find(scope, model, filter, search);

    /// <summary>The SQL for their keys. The command is never run.</summary>
    public abstract DbCommand Keys();

    public abstract Task WriteCsvAsync(Stream destination, CancellationToken cancellationToken);

    protected abstract FoundRows Find(IServiceProvider scope, StickleModel model, Filter? filter, string search);

    private sealed class Typed<TEntity> : FoundRows
        where TEntity : class, IStickleEntity
    {
        private StickleModel _model = null!;
        private IQueryable<TEntity> _rows = null!;

        public override DbCommand Keys() => _model.SelectKeys(_rows).CreateDbCommand();

        public override Task WriteCsvAsync(Stream destination, CancellationToken cancellationToken) =>
            _rows.WriteStickleCsvAsync(destination, cancellationToken);

        protected override FoundRows Find(IServiceProvider scope, StickleModel model, Filter? filter, string search)
        {
            var all = scope.GetRequiredService<SegmentInput>().Of<TEntity>(scope.GetRequiredService<StickleRuntime>().ContextOf(scope));
            (_model, _rows) = (model, filter is null ? all : all.StickleWhere(filter));
            if (search.Length > 0)
            {
                List<Match> ways = [.. SubjectReader.NamingAttributes.Select(name => Match.Where(Filter.Text(name).Contains(search)))];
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

        private static Expression<Func<TEntity, bool>> NameHolds(LambdaExpression name, string search)
        {
            var part = StoredText.Fold(search);
            var (from, to) = CaseFolding.For(part);
            Expression<Func<string, bool>> holds = text => ColumnFunctions.Fold(text, from, to).Replace("ß", "ss").Contains(part);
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
