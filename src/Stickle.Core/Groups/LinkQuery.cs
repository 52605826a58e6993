using System.Data.Common;
using System.Linq.Expressions;
using System.Text.RegularExpressions;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Infrastructure;
using Microsoft.EntityFrameworkCore.Metadata;
using Microsoft.EntityFrameworkCore.Query;
using Stickle.Models;
using Stickle.Storage;

namespace Stickle.Groups;

/// <summary>
/// A link's rows as SQL, in the columns <c>"Member"</c> and <c>"Group"</c>. EF writes it, so that inheritance, views, value
/// converters and global query filters all apply. A pair may repeat, and a group may be null.
/// </summary>
internal sealed partial class LinkQuery
{
    private readonly IAsyncQueryProvider _provider;
    private Expression _rows;
    private int _joins;

    private LinkQuery(IAsyncQueryProvider provider, IEntityType holder) =>
        (_provider, _rows) = (provider, new EntityQueryRootExpression(provider, holder));

    private Type RowType => _rows.Type.GenericTypeArguments[0];

    /// <summary>Null for <paramref name="ignoredFilters"/> ignores them all.</summary>
    public static Sql For(GroupLink link, DbContext context, string[]? ignoredFilters)
    {
        var query = new LinkQuery(context.GetService<IAsyncQueryProvider>(), link.Holder);
        var member = link.ToMember is null ? 0 : query.Join(link.ToMember);
        var (group, groupKey) = link.GroupKey is { } held ? (0, held) : (query.Join(link.ToGroup), link.Group.Key);
        var row = Expression.Parameter(query.RowType, "row");
        var pair = New(
            typeof(Pair<,>),
            (nameof(Pair<,>.Member), Read(query.Entity(row, member), link.Member.Key)),
            (nameof(Pair<,>.Group), Read(query.Entity(row, group), groupKey)));
        return query.Write(pair, row, ignoredFilters);
    }

    /// <summary>The keys of a model's rows, in the column <c>"Member"</c>.</summary>
    public static Sql Keys(StickleModel model, DbContext context, string[]? ignoredFilters)
    {
        var query = new LinkQuery(context.GetService<IAsyncQueryProvider>(), model.EntityType);
        var row = Expression.Parameter(query.RowType, "row");
        return query.Write(New(typeof(Key<>), (nameof(Key<>.Member), Read(row, model.Key))), row, ignoredFilters);
    }

    private static Sql SqlOf(DbCommand command)
    {
        var values = command.Parameters.Cast<DbParameter>()
            .ToDictionary(parameter => "@" + parameter.ParameterName.TrimStart('@'), parameter => Sql.Value(parameter.Value));
        return Sql.Join(
            "",
            Tokens().Split(command.CommandText).Select(token => values.GetValueOrDefault(token) ?? Sql.Raw(token)));
    }

    // Quoted text is a token too, so that nothing inside it is taken for a parameter.
    [GeneratedRegex("""('[^']*'|"[^"]*"|@\w+)""")]
    private static partial Regex Tokens();

    private static MethodCallExpression Read(Expression entity, IProperty property) =>
        Expression.Call(typeof(EF), nameof(EF.Property), [property.ClrType], entity, Expression.Constant(property.Name));

    private static BinaryExpression Same(Expression foreign, Expression principal) =>
        Expression.Equal(foreign, foreign.Type == principal.Type ? principal : Expression.Convert(principal, foreign.Type));

    private static NewExpression New(Type record, params (string Name, Expression Value)[] members)
    {
        var type = record.MakeGenericType([.. members.Select(member => member.Value.Type)]);
        return Expression.New(
            type.GetConstructors()[0],
            members.Select(member => member.Value),
            members.Select(member => type.GetProperty(member.Name)!));
    }

    private Sql Write(Expression columns, ParameterExpression row, string[]? ignoredFilters)
    {
        var select = Expression.Call(
            typeof(Queryable), nameof(Queryable.Select), [row.Type, columns.Type], _rows, Expression.Lambda(columns, row));
        var rows = ignoredFilters is [] ? select : Expression.Call(
            typeof(EntityFrameworkQueryableExtensions),
            nameof(EntityFrameworkQueryableExtensions.IgnoreQueryFilters),
            [columns.Type],
            ignoredFilters is null ? [select] : [select, Expression.Constant(ignoredFilters)]);
        using var command = _provider.CreateQuery(rows).CreateDbCommand();
        return SqlOf(command);
    }

    /// <summary>Joins the entity that one of the holder's foreign keys refers to, and gives its place in the row.</summary>
    private int Join(IForeignKey key)
    {
        var (row, other) = (Expression.Parameter(RowType, "row"), Expression.Parameter(key.PrincipalEntityType.ClrType, "other"));
        var refers = key.Properties
            .Zip(key.PrincipalKey.Properties, (foreign, principal) => Same(Read(Entity(row, 0), foreign), Read(other, principal)))
            .Aggregate(Expression.AndAlso);
        var found = Expression.Call(
            typeof(Queryable),
            nameof(Queryable.Where),
            [other.Type],
            new EntityQueryRootExpression(_provider, key.PrincipalEntityType),
            Expression.Lambda(refers, other));
        var joined = New(typeof(Joined<,>), (nameof(Joined<,>.Earlier), row), (nameof(Joined<,>.Last), other));
        _rows = Expression.Call(
            typeof(Queryable),
            nameof(Queryable.SelectMany),
            [row.Type, other.Type, joined.Type],
            _rows,
            Expression.Lambda(Expression.GetFuncType(row.Type, typeof(IEnumerable<>).MakeGenericType(other.Type)), found, row),
            Expression.Lambda(joined, row, other));
        return ++_joins;
    }

    /// <summary>The entity at a place in the row, where the holder is at 0.</summary>
    private Expression Entity(Expression row, int place)
    {
        for (var later = _joins; later > place; later--)
        {
            row = Expression.Property(row, nameof(Joined<,>.Earlier));
        }

        return place == 0 ? row : Expression.Property(row, nameof(Joined<,>.Last));
    }

    private sealed record Joined<TEarlier, TLast>(TEarlier Earlier, TLast Last);

    private sealed record Key<TMember>(TMember Member);

    private sealed record Pair<TMember, TGroup>(TMember Member, TGroup Group);
}
