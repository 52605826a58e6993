using System.Linq.Expressions;
using Microsoft.EntityFrameworkCore.Query;
using Stickle.Describing;
using Stickle.Explaining;
using Stickle.Filters;
using Stickle.Models;
using Stickle.Querying;

namespace Stickle.Segments.Explaining;

/// <summary>
/// Takes a segment's query apart into conditions on one row. What cannot be taken apart, such as a join, is one condition:
/// whether the row is among those that it gives.
/// </summary>
internal sealed class QueryOutline(IQueryable query, StickleModel model)
{
    private readonly RowProbe _probe = new(query, model);

    public Condition Condition => All(Of(query.Expression));

    /// <summary>With one more condition for a subject that has no row to be found, which no segment can take in.</summary>
    public async Task<Condition> ForAsync(object subject, CancellationToken cancellationToken)
    {
        var missing = new OrdinaryCondition(
            "they have a row that the global query filters let through",
            (_, _) => Task.FromResult(new Finding(false, false, "none")));
        return await _probe.ExistsAsync(subject, cancellationToken) ? Condition : All(missing, Condition);
    }

    private static Condition All(params IEnumerable<Condition> parts) =>
        Condition.Combine(Junction.All, parts) is var all && all is Condition.Combined { Parts: [var only] } ? only : all;

    private Condition Of(Expression rows) => rows switch
    {
        _ when QueryChain.StepAt(rows) is var (source, condition) => All(Of(source), Of(condition)),
        _ when rows.GetType() == typeof(EntityQueryRootExpression)
            && RowProbe.ElementOf(rows) == model.EntityType.ClrType => All(),
        EntityQueryRootExpression root when root.GetType() == typeof(EntityQueryRootExpression) => OfKind(root),
        MethodCallExpression call when QueryChain.PredicateOf(call) is { } predicate => All(Of(call.Arguments[0]), Of(predicate)),
        MethodCallExpression call when QueryChain.IsNeutral(call) => Of(call.Arguments[0]),
        MethodCallExpression call when call.Method.DeclaringType == typeof(Queryable) => Operator(call),
        MethodCallExpression call => Among(rows, $"they are among the rows that {call.Method.Name} gives"),
        _ => Among(rows, "they are among the rows that the query starts from"),
    };

    private Condition Operator(MethodCallExpression call) => (call.Method.Name, call.Arguments.ToArray()) switch
    {
        (nameof(Queryable.Distinct), [var source]) => Of(source),
        (nameof(Queryable.Union) or nameof(Queryable.Concat), [var left, var right]) =>
            Condition.Combine(Junction.Any, Of(left), Of(right)),
        (nameof(Queryable.Intersect), [var left, var right]) => All(Of(left), Of(right)),
        (nameof(Queryable.Except), [var left, var right]) => All(Of(left), new Condition.Negated(Of(right))),
        (nameof(Queryable.OfType), [var source]) when RowProbe.ElementOf(source).IsAssignableTo(model.EntityType.ClrType) =>
            All(Of(source), OfKind(call)),
        (nameof(Queryable.Take) or nameof(Queryable.Skip), [var source, var count]) => All(Of(source), Among(
            call,
            $"they are {(call.Method.Name == nameof(Queryable.Take) ? "among" : "after")} the first "
                + PredicateWords.Operand(count))),
        var (name, _) => Among(call, $"they are among the rows that {name} gives"),
    };

    private Condition Of(Condition condition) => condition switch
    {
        Condition.Combined { Junction: Junction.All } all => All(all.Parts.Select(Of)),
        Condition.Combined any => Condition.Combine(Junction.Any, any.Parts.Select(Of)),
        Condition.Negated negated => new Condition.Negated(Of(negated.Part)),
        Condition.Predicate { Lambda: var lambda } => Of(lambda.Body, lambda.Parameters[0]),
        _ => condition,
    };

    // A negation stays whole, since SQL's nulls can fail both it and its opposite.
    private Condition Of(Expression test, ParameterExpression row) => test switch
    {
        ConstantExpression { Value: true } => All(),
        BinaryExpression { NodeType: ExpressionType.AndAlso } both => All(Of(both.Left, row), Of(both.Right, row)),
        BinaryExpression { NodeType: ExpressionType.OrElse } either =>
            Condition.Combine(Junction.Any, Of(either.Left, row), Of(either.Right, row)),
        _ => Leaf(test, row),
    };

    private OrdinaryCondition Leaf(Expression test, ParameterExpression row)
    {
        var (description, tested) = PredicateWords.Of(test);
        return new(description, async (subject, token) =>
        {
            var matches = await _probe.PassesAsync(subject, row, test, token);
            var value = tested is null ? matches : await _probe.ValueAsync(subject, row, tested, token);
            return new(matches, value, Words.Value(value));
        });
    }

    private OrdinaryCondition OfKind(Expression rows) =>
        Among(_probe.Root(RowProbe.ElementOf(rows)), $"they are of the class {RowProbe.ElementOf(rows).Name}");

    private OrdinaryCondition Among(Expression rows, string description) => new(description, async (subject, token) =>
    {
        var found = await _probe.IsAmongAsync(subject, rows, token);
        return new(found, found, Words.Value(found));
    });
}
