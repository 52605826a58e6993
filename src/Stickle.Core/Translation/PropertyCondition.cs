using System.Diagnostics;
using Stickle.Facts;
using Stickle.Filters;
using Stickle.Models;
using Stickle.Storage;
using Stickle.Time;

namespace Stickle.Translation;

/// <summary>Whether a raw event's properties pass a filter. The tests are those of <see cref="AttributeQuery"/>.</summary>
internal static class PropertyCondition
{
    /// <summary>It is never null, so that its negation is its complement.</summary>
    public static Sql For(FilterNode node, TranslationContext context) => node switch
    {
        GroupNode { Children: [] } empty => Sql.Raw(empty.Junction == Junction.All ? "TRUE" : "FALSE"),
        GroupNode group => (Sql)$"""
            ({Sql.Join(group.Junction == Junction.All ? " AND " : " OR ", group.Children.Select(child => For(child, context)))})
            """,
        NotNode not => (Sql)$"(NOT {For(not.Child, context)})",
        AttributeNode leaf => Leaf(leaf, PropertyPath.Keys(leaf.Name), context),
        _ => throw new UnreachableException(),
    };

    private static Sql Leaf(AttributeNode leaf, string[] keys, TranslationContext context)
    {
        var (dialect, read) = (context.Dialect, context.Dialect.Properties);
        var (condition, matchesMissing) = leaf.Test switch
        {
            StateTest { State: State.Null } => (Sql.Raw("FALSE"), true),
            StateTest { State: State.NotNull } => (read.IsPresent(keys), false),
            StateTest { State: State.True or State.NotFalse } test => (read.Boolean(keys), test.State == State.NotFalse),
            StateTest test => ((Sql)$"NOT {read.Boolean(keys)}", test.State == State.NotTrue),
            NumberTest test => (
                Measure.Exact(read.Number(keys), dialect).Passes(test),
                test.Operator == NumberOperator.NotEqualTo),
            TextListTest test when read.Text(keys) is var text => (
                AttributeQuery.Listed(text, test, dialect.IsOneOf(text, KeyType.Text, test.Values)),
                !test.IsIn),
            NumberListTest test when read.Number(keys) is var number => (
                AttributeQuery.Listed(number, test, dialect.IsOneOf(number, test.Values)),
                !test.IsIn),
            TextTest test => (Text(test, keys, dialect), test.Operator == TextOperator.NotEqualTo),
            TimeTest test => (
                Time(test, keys, leaf.Type == AttributeType.Date, context),
                test.Operator == TimeOperator.NotEqualTo),
            _ => throw new UnreachableException(),
        };
        return matchesMissing ? (Sql)$"(({condition}) IS TRUE OR NOT {read.IsPresent(keys)})" : (Sql)$"(({condition}) IS TRUE)";
    }

    private static Sql Text(TextTest test, string[] keys, SqlDialect dialect)
    {
        var (read, part) = (dialect.Properties, StoredText.Fold(test.Value));
        return test.Operator switch
        {
            TextOperator.EqualTo => read.TextIs(keys, test.Value),
            TextOperator.NotEqualTo => (Sql)$"{read.Text(keys)} <> {test.Value}",
            TextOperator.Contains => read.Finds(keys, part, dialect.Contains),
            TextOperator.BeginsWith => read.Finds(keys, part, dialect.BeginsWith),
            TextOperator.EndsWith => read.Finds(keys, part, dialect.EndsWith),
            _ => throw new UnreachableException(),
        };
    }

    private static Sql Time(TimeTest test, string[] keys, bool wholeDays, TranslationContext context)
    {
        var (read, calendar) = (context.Dialect.Properties, context.Calendar);
        var (from, until) = TimeRange.Of(test, wholeDays, context.Now, calendar);
        var firstDay = from == Instant.Min ? int.MinValue : calendar.FirstDayFrom(from);
        Sql inside = $"""
            coalesce({read.Instant(keys)} BETWEEN {from.Microseconds} AND {until.Microseconds - 1},
            {read.Date(keys)} BETWEEN {firstDay} AND {calendar.FirstDayFrom(until) - 1})
            """;
        return test.Operator == TimeOperator.NotEqualTo ? (Sql)$"NOT {inside}" : inside;
    }
}
