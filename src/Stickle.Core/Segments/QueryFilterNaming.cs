using System.Linq.Expressions;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Metadata.Builders;
using Microsoft.EntityFrameworkCore.Metadata.Conventions;
using Microsoft.EntityFrameworkCore.Metadata.Conventions.Infrastructure;

namespace Stickle.Segments;

/// <summary>
/// Names an unnamed global query filter that reads the context's state, because EF can ignore an unnamed one only by
/// ignoring them all. In <c>!u.Deleted &amp;&amp; u.TenantId == _tenant</c> the constant part becomes a filter of its own,
/// so that it still applies to segments. The app's queries are unchanged.
/// </summary>
internal sealed class QueryFilterNaming : IConventionSetPlugin, IModelFinalizingConvention
{
    public static bool ReadsContext(Expression filter)
    {
        var finder = new ContextFinder();
        finder.Visit(filter);
        return finder.Found;
    }

    public ConventionSet ModifyConventions(ConventionSet conventionSet)
    {
        conventionSet.Add(this);
        return conventionSet;
    }

    public void ProcessModelFinalizing(IConventionModelBuilder modelBuilder, IConventionContext<IConventionModelBuilder> context)
    {
        foreach (var entityType in modelBuilder.Metadata.GetEntityTypes())
        {
            if (
                entityType.GetDeclaredQueryFilters().FirstOrDefault() is not { IsAnonymous: true, Expression: { } filter }
                || !ReadsContext(filter))
            {
                continue;
            }

            var mutable = (Microsoft.EntityFrameworkCore.Metadata.IMutableEntityType)entityType;
            mutable.SetQueryFilter(null);
            foreach (var part in Conjuncts(filter.Body).GroupBy(ReadsContext))
            {
                mutable.SetQueryFilter(
                    part.Key ? entityType.ClrType.Name : $"{entityType.ClrType.Name}.Constant",
                    Expression.Lambda(part.Aggregate(Expression.AndAlso), filter.Parameters));
            }
        }
    }

    private static IEnumerable<Expression> Conjuncts(Expression condition) =>
        condition is BinaryExpression { NodeType: ExpressionType.AndAlso } both
            ? [.. Conjuncts(both.Left), .. Conjuncts(both.Right)]
            : [condition];

    private sealed class ContextFinder : ExpressionVisitor
    {
        public bool Found { get; private set; }

        public override Expression? Visit(Expression? node)
        {
            Found |= node?.Type.IsAssignableTo(typeof(DbContext)) == true;
            return Found ? node : base.Visit(node);
        }
    }
}
