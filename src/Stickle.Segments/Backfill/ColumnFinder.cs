using System.Linq.Expressions;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Query;
using Stickle.Models;
using Stickle.Querying;

namespace Stickle.Segments.Backfill;

/// <summary>Finds what a query reads of the app's tables, apart from its model's keys.</summary>
internal sealed class ColumnFinder(StickleModel model) : ExpressionVisitor
{
    private readonly SortedSet<string> _found = new(StringComparer.Ordinal);

    public static List<string> In(Expression query, StickleModel model)
    {
        var finder = new ColumnFinder(model);
        finder.Visit(query);
        return [.. finder._found];
    }

    public override Expression? Visit(Expression? node)
    {
        switch (node)
        {
            case not null when QueryChain.StepAt(node) is var (source, condition):
                Visit(source);
                VisitPredicates(condition);
                return node;
            case QueryRootExpression root:
                if (root.GetType() != typeof(EntityQueryRootExpression))
                {
                    _found.Add("SQL of its own");
                }
                else if (!root.ElementType.IsAssignableTo(model.EntityType.ClrType))
                {
                    _found.Add($"the table of {root.ElementType.Name}");
                }

                return node;
            case MemberExpression or ConstantExpression when IsCaptured(node):
                if (node.Type.IsAssignableTo(typeof(IQueryable))
                    && Expression.Lambda(node).Compile().DynamicInvoke()
                        is IQueryable { Expression: not ConstantExpression } query)
                {
                    Visit(query.Expression);
                }

                return node;
            case MemberExpression { Expression: { } owner } member:
                Note(owner.Type, member.Member.Name);
                break;
            case MethodCallExpression { Method.Name: nameof(EF.Property) or "get_Item", Arguments: [.., var name] } call
                when name.Type == typeof(string) && (call.Object ?? call.Arguments[0]) is var owner:
                var type = owner is UnaryExpression cast ? cast.Operand.Type : owner.Type;
                Note(type, (name as ConstantExpression)?.Value as string);
                break;
        }

        return base.Visit(node);
    }

    private static bool IsCaptured(Expression? node) =>
        node is null or ConstantExpression || (node is MemberExpression member && IsCaptured(member.Expression));

    private void VisitPredicates(Condition condition)
    {
        switch (condition)
        {
            case Condition.Combined combined:
                combined.Parts.ToList().ForEach(VisitPredicates);
                break;
            case Condition.Negated negated:
                VisitPredicates(negated.Part);
                break;
            case Condition.Predicate predicate:
                Visit(predicate.Lambda);
                break;
        }
    }

    // The owner may be an entity, or a base class or an interface of one.
    private void Note(Type owner, string? member)
    {
        var isKey = member == model.Key.Name
            && (owner.IsAssignableFrom(model.EntityType.ClrType) || owner.IsAssignableTo(model.EntityType.ClrType));
        if (!isKey && model.EntityType.Model.GetEntityTypes().Any(entity => owner.IsAssignableFrom(entity.ClrType)))
        {
            _found.Add($"{owner.Name}.{member ?? "a property"}");
        }
    }
}
