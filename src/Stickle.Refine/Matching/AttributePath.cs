using System.Linq.Expressions;
using System.Runtime.CompilerServices;
using System.Text.Json;

namespace Stickle.Refine.Matching;

/// <summary>
/// A condition's attribute, taken apart. <c>u => u.Orders.Select(o => o.Total)</c> has the rows <c>u.Orders</c> and the value
/// <c>o.Total</c>; an attribute with no collection has a value of the entity itself.
/// </summary>
internal sealed class AttributePath
{
    public AttributePath(LambdaExpression attribute)
    {
        var body = Bare(attribute.Body);
        (Entity, Row, Value) = (attribute.Parameters[0], attribute.Parameters[0], body);
        if (ElementOf(body.Type) is not { } element)
        {
            return;
        }

        if (body is MethodCallExpression { Method.Name: nameof(Enumerable.Select), Arguments: [var rows, var argument] }
            && Bare(argument) is LambdaExpression { Parameters: [var row] } selector)
        {
            (Rows, Row, Value) = (rows, row, selector.Body);
        }
        else
        {
            (Rows, Row) = (body, Expression.Parameter(element, "row"));
            Value = Row;
        }
    }

    public ParameterExpression Entity { get; }

    /// <summary>The related rows of <see cref="Entity"/>, if the attribute goes through a collection.</summary>
    public Expression? Rows { get; }

    /// <summary>What <see cref="Value"/> is read from: a related row, or else the entity.</summary>
    public ParameterExpression Row { get; }

    public Expression Value { get; }

    public Type Type => Nullable.GetUnderlyingType(Value.Type) ?? Value.Type;

    /// <summary>The members that it goes through, in snake case with dots, or null if it computes something.</summary>
    public string? Name => Rows is null ? NameOf(Value)
        : Value == Row ? NameOf(Rows)
        : (NameOf(Rows), NameOf(Value)) is ({ } rows, { } value) ? $"{rows}.{value}" : null;

    /// <summary>The rows that have a value. One behind an optional relationship may lack it, whatever its type.</summary>
    public Match IsSet => Value.Type.IsValueType && Value.Type == Type && (Value == Row || IsOwnMember)
        ? Match.All()
        : Where(Expression.NotEqual(As(NullableType), Expression.Constant(null, NullableType)));

    private bool IsOwnMember => Value is MemberExpression member && member.Expression == Row;

    private Type NullableType => Type.IsValueType ? typeof(Nullable<>).MakeGenericType(Type) : Type;

    /// <summary>The property that an id such as <c>company.name</c> names, if there is one.</summary>
    public static AttributePath? Named(Type entity, string id)
    {
        var row = Expression.Parameter(entity, "row");
        return Walk(row, id.Split('.')) is { } value ? new(Expression.Lambda(value, row)) : null;
    }

    /// <summary>A value that EF sends as a parameter, so that its query cache does not grow with what users type.</summary>
    public static Expression Parameter(object value, Type type) =>
        Expression.Field(
            Expression.Constant(Activator.CreateInstance(typeof(StrongBox<>).MakeGenericType(type), [value])), "Value");

    public Expression As(Type type) => Value.Type == type ? Value : Expression.Convert(Value, type);

    /// <summary>The rows whose value is set and passes a test, so that its negation takes in those with none.</summary>
    public Match Passes(Expression test) => Match.All(IsSet, Where(test));

    /// <summary>A call of <c>Any</c> or <c>Count</c> over the related rows that match.</summary>
    public Expression OverRows(string method, Match rows) => Expression.Call(
        Rows!.Type.IsAssignableTo(typeof(IQueryable)) ? typeof(Queryable) : typeof(Enumerable),
        method,
        [Row.Type],
        Rows,
        Expression.Lambda(rows.Test(Row), Row));

    private static Expression? Walk(Expression value, string[] names)
    {
        if (names is not [var first, .. var rest])
        {
            return value;
        }

        if (ElementOf(value.Type) is { } element)
        {
            var row = Expression.Parameter(element, "related");
            return Walk(row, names) is { } inner
                ? Expression.Call(typeof(Enumerable), "Select", [element, inner.Type], value, Expression.Lambda(inner, row))
                : null;
        }

        return Array.Find(value.Type.GetProperties(), property => Snake(property.Name) == first) is { } found
            ? Walk(Expression.Property(value, found), rest)
            : null;
    }

    private static string Snake(string name) => JsonNamingPolicy.SnakeCaseLower.ConvertName(name);

    private static string? NameOf(Expression value) => value switch
    {
        MemberExpression { Expression: ParameterExpression } member => Snake(member.Member.Name),
        MemberExpression { Expression: { } owner } member when NameOf(owner) is { } path => $"{path}.{Snake(member.Member.Name)}",
        _ => null,
    };

    private static Expression Bare(Expression value) =>
        value is UnaryExpression unary && (unary.NodeType == ExpressionType.Quote || unary.Type == typeof(object))
            ? unary.Operand
            : value;

    private static Type? ElementOf(Type type) => type == typeof(string) || type == typeof(byte[])
        ? null
        : type.GetInterfaces().Prepend(type)
            .FirstOrDefault(face => face.IsGenericType && face.GetGenericTypeDefinition() == typeof(IEnumerable<>))
            ?.GenericTypeArguments[0];

    private Match Where(Expression test) => Match.Of(Expression.Lambda(test, Row));
}
