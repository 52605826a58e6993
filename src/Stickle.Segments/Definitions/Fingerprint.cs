using System.Collections;
using System.Globalization;
using System.Linq.Expressions;
using System.Reflection;
using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using Microsoft.EntityFrameworkCore.Query;
using Stickle.Facts;
using Stickle.Filters.Json;
using Stickle.Querying;
using Stickle.Time;

namespace Stickle.Segments.Definitions;

/// <summary>
/// Tells whether a segment class still means what it did. It is taken from the LINQ query with its values, so it follows
/// changes in shared scopes and in configuration, and survives upgrades that change the SQL. Times are kept apart,
/// because <c>now.AddDays(-30)</c> differs at each build and is no change.
/// </summary>
internal sealed partial record Fingerprint(Guid Shape, long Now, long[] Times)
{
    // "Today" moves in steps of a day, and "a month ago" by up to three.
    private const long Day = TimeSpan.MicrosecondsPerDay;

    public static Fingerprint Of(Expression query, Instant now)
    {
        var writer = new Writer();
        writer.Visit(query);
        return new(StableHash.Uuid(writer.Text.ToString()), now.Microseconds, [.. writer.Times]);
    }

    public bool Matches(string? stored) =>
        stored is not null
        && JsonSerializer.Deserialize<Fingerprint>(stored) is { } other
        && Shape == other.Shape
        && Times
            .Zip(other.Times)
            .All(pair => pair.First == pair.Second || IsSameDistance(pair.First - Now, pair.Second - other.Now));

    public string ToJson() => JsonSerializer.Serialize(this);

    private static bool IsSameDistance(long one, long other) =>
        Math.Abs(one - other) < (Math.Abs(one) < 27 * Day ? Day : 4 * Day);

    [GeneratedRegex("\"([0-9]{4}-[0-9]{2}-[0-9]{2}(T[0-9:.]+Z)?)\"")]
    private static partial Regex AbsoluteTime();

    private sealed class Writer : ExpressionVisitor
    {
        public StringBuilder Text { get; } = new();

        public List<long> Times { get; } = [];

        public override Expression? Visit(Expression? node)
        {
            if (node is null)
            {
                return null;
            }

            Text.Append('(');
            if (QueryChain.StepAt(node) is var (source, condition))
            {
                Visit(source);
                Write(condition);
            }
            else if (TryEvaluate(node, out var value))
            {
                Write(value);
            }
            else
            {
                Text.Append(node switch
                {
                    MethodCallExpression call => call.Method.Name,
                    MemberExpression member => member.Member.Name,
                    EntityQueryRootExpression root => root.ElementType.Name + SqlOf(root),
                    _ => node.NodeType.ToString(),
                });
                base.Visit(node);
            }

            Text.Append(')');
            return node;
        }

        private static string SqlOf(EntityQueryRootExpression root) =>
            root.GetType() == typeof(EntityQueryRootExpression) ? "" : ExpressionPrinter.Print(root);

        // A constant, or members of one or of a static: what a closure holds.
        private static bool TryEvaluate(Expression? node, out object? value)
        {
            value = (node as ConstantExpression)?.Value;
            if (node is not MemberExpression member || !TryEvaluate(member.Expression, out var owner))
            {
                return node is null or ConstantExpression;
            }

            value = owner is null && member.Expression is not null ? null
                : member.Member is FieldInfo field ? field.GetValue(owner)
                : ((PropertyInfo)member.Member).GetValue(owner);
            return true;
        }

        private void Write(Condition condition)
        {
            Text.Append('[');
            switch (condition)
            {
                case Condition.Combined combined:
                    Text.Append(combined.Junction);
                    combined.Parts.ToList().ForEach(Write);
                    break;
                case Condition.Negated negated:
                    Text.Append('!');
                    Write(negated.Part);
                    break;
                case Condition.Predicate predicate:
                    Visit(predicate.Lambda);
                    break;
                case Condition.Behaviour behaviour:
                    Text.Append(AbsoluteTime().Replace(FilterWriter.Write(behaviour.Leaf), time => TimeIn(time.Groups[1].Value)));
                    break;
            }

            Text.Append(']');
        }

        private void Write(object? value)
        {
            if (value is IQueryable query)
            {
                Visit(query.Expression is ConstantExpression ? null : query.Expression);
                return;
            }

            Text.Append(value is IEnumerable items and not string
                ? string.Join(',', items.Cast<object?>().Select(TextOf).Order(StringComparer.Ordinal))
                : TextOf(value));
        }

        private string? TextOf(object? value) => value switch
        {
            DateTime time => Time(Instant.From(time)),
            DateTimeOffset time => Time(Instant.From(time)),
            DateOnly date => Time(Instant.From(date.ToDateTime(default))),
            null or IConvertible or IFormattable => Convert.ToString(value, CultureInfo.InvariantCulture),
            _ => "object",
        };

        private string TimeIn(string text) =>
            IsoText.DateAndTime(text) is { } at ? Time(at) : IsoText.Date(text) is { } date ? TextOf(date)! : text;

        private string Time(Instant at)
        {
            Times.Add(at.Microseconds);
            return "time";
        }
    }
}
