using System.Collections;
using System.Linq.Expressions;
using System.Reflection;
using Stickle.Describing;

namespace Stickle.Segments.Explaining;

/// <summary>Says an ordinary <c>Where</c> condition in English where it has a common shape, and otherwise as code.</summary>
internal static class PredicateWords
{
    private static readonly Dictionary<ExpressionType, (string Plain, string Mirrored)> Comparisons = new()
    {
        [ExpressionType.Equal] = ("", ""),
        [ExpressionType.NotEqual] = ("other than ", "other than "),
        [ExpressionType.GreaterThan] = ("more than ", "less than "),
        [ExpressionType.GreaterThanOrEqual] = ("at least ", "at most "),
        [ExpressionType.LessThan] = ("less than ", "more than "),
        [ExpressionType.LessThanOrEqual] = ("at most ", "at least "),
    };

    private static readonly Dictionary<string, string> TextVerbs = new()
    {
        [nameof(string.Contains)] = "contains",
        [nameof(string.StartsWith)] = "begins with",
        [nameof(string.EndsWith)] = "ends with",
    };

    /// <summary>The words, and the part of the row that is tested, if there is one such value.</summary>
    public static (string Description, Expression? Tested) Of(Expression test) => test switch
    {
        UnaryExpression { NodeType: ExpressionType.Not } not when Of(not.Operand) is var (words, tested) =>
            (Clause.Not(words).Text, tested),
        BinaryExpression binary when Comparisons.TryGetValue(binary.NodeType, out var words) => Captured.IsClosed(binary.Left)
            ? Comparison(binary.Right, words.Mirrored, binary.Left)
            : Comparison(binary.Left, words.Plain, binary.Right),
        MethodCallExpression { Object: { } text, Arguments: [var part] } call
            when text.Type == typeof(string) && TextVerbs.TryGetValue(call.Method.Name, out var verb) =>
            ($"{Operand(text)} {verb} {Operand(part)}", Scalar(text)),
        MethodCallExpression { Method.Name: nameof(Enumerable.Contains) } call
            when call.Arguments.Prepend(call.Object).OfType<Expression>().ToList() is [var list, var item, ..]
                && Captured.TryEvaluate(Bare(list), out var values) && values is IEnumerable items =>
            ($"{Operand(item)} is {Words.Either([.. items.Cast<object?>()])}", Scalar(item)),
        MemberExpression when PathOf(test) is { } path => ($"their {path} is true", test),
        _ => ($"the condition {Code(test)} holds", null),
    };

    public static string Operand(Expression value) =>
        Captured.IsScalar(value.Type) && Captured.TryEvaluate(value, out var known) ? Words.Value(known)
        : PathOf(Bare(value)) is { } path ? $"their {path}"
        : $"the value of {Code(Bare(value))}";

    private static (string, Expression?) Comparison(Expression left, string words, Expression right)
    {
        var type = Nullable.GetUnderlyingType(Bare(left).Type) ?? Bare(left).Type;
        var isKnown = Captured.TryEvaluate(right, out var value);
        var isTime = type == typeof(DateTime) || type == typeof(DateTimeOffset) || type == typeof(DateOnly);
        var state = (isKnown, value, words) switch
        {
            (true, null, "") => "missing",
            (true, null, "other than ") => "set",
            (true, not null, _) when type.IsEnum => words + Words.Value(Enum.ToObject(type, value)),
            (_, _, "more than ") when isTime => $"later than {Operand(right)}",
            (_, _, "less than ") when isTime => $"earlier than {Operand(right)}",
            (_, _, "at least ") when isTime => $"{Operand(right)} or later",
            (_, _, "at most ") when isTime => $"{Operand(right)} or earlier",
            _ => words + Operand(right),
        };
        return ($"{Operand(left)} is {state}", Scalar(left));
    }

    private static Expression? Scalar(Expression value) => Bare(value) is var bare && Captured.IsScalar(bare.Type) ? bare : null;

    // Without the conversions that the compiler adds, such as that of an array to a span.
    private static Expression Bare(Expression value) => value switch
    {
        UnaryExpression { NodeType: ExpressionType.Convert } convert => Bare(convert.Operand),
        MethodCallExpression { Method.Name: "op_Implicit", Arguments: [var operand] } => Bare(operand),
        _ => value,
    };

    private static string? PathOf(Expression value) => value switch
    {
        MemberExpression { Expression: { } owner } member when Bare(owner) is ParameterExpression => member.Member.Name,
        MemberExpression { Expression: { } owner } member when PathOf(owner) is { } path => $"{path}.{member.Member.Name}",
        _ => null,
    };

    private static string Code(Expression code) =>
        string.Concat(new Captured().Visit(code)!.ToString().Select(letter => char.IsControl(letter) ? '\uFFFD' : letter));

    /// <summary>Puts captured values in place of a lambda's closure. An object is shown by its name alone.</summary>
    private sealed class Captured : ExpressionVisitor
    {
        private bool _isOpen;

        public static bool IsScalar(Type type) =>
            (Nullable.GetUnderlyingType(type) ?? type) is var plain
            && (plain == typeof(string) || plain == typeof(bool) || plain == typeof(char)
                || (plain.IsValueType && plain.IsAssignableTo(typeof(IFormattable))));

        /// <summary>Whether it depends neither on the row nor on another query.</summary>
        public static bool IsClosed(Expression value)
        {
            var finder = new Captured();
            finder.Visit(value);
            return !finder._isOpen;
        }

        public static bool TryEvaluate(Expression expression, out object? value)
        {
            value = null;
            try
            {
                var isClosed = IsClosed(expression);
                value = isClosed ? Expression.Lambda(expression).Compile(preferInterpretation: true).DynamicInvoke() : null;
                return isClosed;
            }
            catch (TargetInvocationException)
            {
                // A function that only the database has.
                return false;
            }
        }

        public override Expression? Visit(Expression? node)
        {
            _isOpen |= node is ParameterExpression || node?.Type.IsAssignableTo(typeof(IQueryable)) == true;
            return base.Visit(node);
        }

        protected override Expression VisitMember(MemberExpression node) =>
            node is not { Expression: ConstantExpression closure, Member: FieldInfo field } ? base.VisitMember(node)
            : IsScalar(node.Type) ? Expression.Constant(field.GetValue(closure.Value), node.Type)
            : Expression.Parameter(node.Type, field.Name.Split('>')[0].TrimStart('<'));
    }
}
