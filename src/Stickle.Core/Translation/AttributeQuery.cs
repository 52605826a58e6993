using System.Diagnostics;
using Stickle.Facts;
using Stickle.Filters;
using Stickle.Models;
using Stickle.Storage;
using Stickle.Time;

namespace Stickle.Translation;

/// <summary>Tests of an attribute's current value.</summary>
internal static class AttributeQuery
{
    public static SubjectSet For(AttributeNode node, TranslationContext context)
    {
        var (condition, matchesMissing) = Condition(node, context);

        // Where a missing value matches, the set is everyone with a value that does not, including one of another type.
        Sql test = matchesMissing ? (Sql)$"text IS NOT NULL AND ({condition}) IS NOT TRUE" : (Sql)$"({condition})";
        return new(
            $"""
            SELECT subject FROM {context.Tables.Attributes}
            WHERE metric = {context.MetricId(MetricKind.Attribute, node.Name)} AND {test}{context.Restriction}
            """,
            MatchesInside: !matchesMissing);
    }

    public static (Sql Condition, bool MatchesMissing) Condition(AttributeNode node, TranslationContext context) =>
        node.Test switch
        {
            StateTest { State: State.Null } => (Sql.Raw("text IS NULL"), true),
            StateTest { State: State.NotNull } => (Sql.Raw("text IS NOT NULL"), false),
            StateTest { State: State.True or State.NotFalse } test => (Sql.Raw("boolean"), test.State == State.NotFalse),
            StateTest test => (Sql.Raw("NOT boolean"), test.State == State.NotTrue),
            NumberTest test => (
                Measure.Exact(Sql.Raw("number"), context.Dialect).Passes(test),
                test.Operator == NumberOperator.NotEqualTo),
            TextListTest test => (Listed($"text", test, context.Dialect.IsOneOf($"text", KeyType.Text, test.Values)), !test.IsIn),
            NumberListTest test => (Listed($"number", test, context.Dialect.IsOneOf($"number", test.Values)), !test.IsIn),
            TextTest test => (Text(test, context.Dialect), test.Operator == TextOperator.NotEqualTo),
            TimeTest test => (Time(test, node.Type == AttributeType.Date, context), test.Operator == TimeOperator.NotEqualTo),
            _ => throw new UnreachableException(),
        };

    public static Sql Listed(Sql value, ListTest test, Sql isListed) =>
        test.IsIn ? isListed : (Sql)$"{value} IS NOT NULL AND NOT ({isListed})";

    private static Sql Text(TextTest test, SqlDialect dialect)
    {
        var (folded, part) = (Sql.Raw("folded"), Sql.Value(StoredText.Fold(test.Value)));
        return test.Operator switch
        {
            TextOperator.EqualTo => (Sql)$"text = {test.Value}",
            TextOperator.NotEqualTo => (Sql)$"text <> {test.Value}",
            TextOperator.Contains => dialect.Contains(folded, part),
            TextOperator.BeginsWith => dialect.BeginsWith(folded, part),
            TextOperator.EndsWith => dialect.EndsWith(folded, part),
            _ => throw new UnreachableException(),
        };
    }

    // A value that is only a date stands at the start of its day.
    private static Sql Time(TimeTest test, bool wholeDays, TranslationContext context)
    {
        var calendar = context.Calendar;
        var (from, until) = TimeRange.Of(test, wholeDays, context.Now, calendar);
        var (firstDay, untilDay) = (
            from == Instant.Min ? int.MinValue : calendar.FirstDayFrom(from),
            calendar.FirstDayFrom(until));
        Sql inside = $"coalesce(instant >= {from} AND instant < {until}, date >= {firstDay} AND date < {untilDay})";
        return test.Operator == TimeOperator.NotEqualTo ? (Sql)$"NOT {inside}" : inside;
    }
}
