using System.Linq.Expressions;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Metadata;

namespace Stickle.Attributes;

/// <summary>
/// Finds the parts of an expression that hand an entity to code. Where EF cannot translate one, it runs that code on an entity
/// whose navigations are empty, so <c>Orders.Sum(...)</c> inside an unmapped property would be 0 for everyone.
/// </summary>
internal sealed class WholeEntityUse(IModel model) : ExpressionVisitor
{
    private bool _found;

    public static bool IsIn(Expression expression, IModel model)
    {
        var search = new WholeEntityUse(model);
        search.Visit(expression);
        return search._found;
    }

    protected override Expression VisitMember(MemberExpression node)
    {
        _found |= EntityOf(node.Expression) is { } entity && entity.FindMember(node.Member.Name) is null;
        return base.VisitMember(node);
    }

    protected override Expression VisitMethodCall(MethodCallExpression node)
    {
        _found |= node.Method.DeclaringType != typeof(EF)
            && node.Arguments.Append(node.Object).Any(part => EntityOf(part) is not null);
        return base.VisitMethodCall(node);
    }

    // An owned type is loaded whole.
    private IEntityType? EntityOf(Expression? part) =>
        part is not null && model.FindEntityType(part.Type) is { } entity ? (entity.IsOwned() ? null : entity)
        : part is UnaryExpression { NodeType: ExpressionType.Convert or ExpressionType.TypeAs } cast ? EntityOf(cast.Operand)
        : null;
}
