using System.Diagnostics;
using Stickle.Describing;
using Stickle.Facts;
using Stickle.Filters;
using Stickle.Storage;
using Stickle.Time;
using Stickle.Translation;

namespace Stickle.Explaining;

/// <summary>One subject's attributes, now and before.</summary>
internal static class AttributeFindings
{
    public static async Task<Finding> CurrentAsync(AttributeNode node, Inquiry inquiry)
    {
        var context = inquiry.Context;
        var texts = await inquiry.ReadAsync(
            $"SELECT text FROM {context.Tables.Attributes} {Own(node.Name, context)}", row => row.TextOrNull(0));
        return Found(AttributeValue.From(texts.SingleOrDefault()), node.Type, node.Test, context);
    }

    public static async Task<Finding> PastAsync(AttributeHistoryNode node, Inquiry inquiry)
    {
        var (context, type) = (inquiry.Context, node.Type);
        var (from, until) = AttributeHistoryQuery.RangeOf(node, context);
        if (node is AttributeAsOfNode then)
        {
            return Found(await ValueBeforeAsync(node.Name, until, inquiry), type, then.Test, context);
        }

        var changes = await ChangesAsync(node.Name, until, inquiry);
        return node switch
        {
            AttributeHeldNode held => Held(held, changes, from, context),
            AttributeChangeNode change => Changed(change, changes.FindAll(found => found.At >= from), context),
            _ => throw new UnreachableException($"{node.GetType().Name} has no explanation."),
        };
    }

    public static async Task<AttributeValue> ValueBeforeAsync(string name, Instant until, Inquiry inquiry) => AttributeValue.From(
        (await inquiry.ReadAsync(
            $"{History(name, until, inquiry.Context)} ORDER BY {AttributeSql.LatestFirst} LIMIT 1", row => row.TextOrNull(1)))
        .SingleOrDefault());

    private static Finding Held(AttributeHeldNode node, List<Change> changes, Instant from, TranslationContext context)
    {
        var latest = Found(changes is [.., var last] ? last.After : AttributeValue.Null, node.Type, node.Test, context);
        var began = changes.FindLast(change => !node.Test.Passes(change.Before, node.Type, context))?.At;
        return !latest.Matches ? latest : latest with
        {
            Matches = !(began > from),
            Actual = $"{latest.Actual}, and it has {(began is null ? "always matched" : $"matched since {began}")}",
        };
    }

    private static Finding Changed(AttributeChangeNode node, List<Change> changes, TranslationContext context)
    {
        var fitting = changes.FindAll(change =>
            (node.From is null || (Is(change.Before, node.From) && !Is(change.After, node.From)))
            && (node.To is null || (Is(change.After, node.To) && !Is(change.Before, node.To))));
        return new(fitting.Count > 0, (decimal)fitting.Count, (fitting, changes) switch
        {
            ([.., var last], _) => $"{Words.Count(fitting.Count, "such change")}, the last {Said(last)}",
            (_, [.., var last]) => $"no such change; the last was {Said(last)}",
            _ => "no change",
        });

        bool Is(AttributeValue value, ChangeEnd end) => end.Test.Passes(value, node.Type, context);

        string Said(Change change) =>
            $"from {Words.Value(Typed(change.Before, node.Type))} to {Words.Value(Typed(change.After, node.Type))} "
            + $"at {change.At}";
    }

    private static Finding Found(AttributeValue value, AttributeType type, ValueTest test, TranslationContext context)
    {
        var typed = Typed(value, type);
        var remark = typed is string && type != AttributeType.Text
            ? $", which is not a {type.ToString().ToLowerInvariant()}"
            : "";
        return new(test.Passes(value, type, context), typed, Words.Value(typed) + remark);
    }

    /// <summary>What the value reads as, or its text if it is of another type.</summary>
    private static object? Typed(AttributeValue value, AttributeType type) => (type, value) switch
    {
        (AttributeType.Number, { Number: { } number }) => number,
        (AttributeType.Boolean, { Boolean: { } boolean }) => boolean,
        (AttributeType.Date or AttributeType.Datetime, { Date: { } day }) => DayCalendar.DateOf(day),
        (AttributeType.Date or AttributeType.Datetime, { Instant: { } at }) => new DateTimeOffset(at.Utc),
        _ => value.Text,
    };

    private static async Task<List<Change>> ChangesAsync(string name, Instant until, Inquiry inquiry)
    {
        var rows = await inquiry.ReadAsync(
            $"{History(name, until, inquiry.Context)} ORDER BY {AttributeSql.EarliestFirst}",
            row => (At: inquiry.InstantOrNull(row, 0)!.Value, Text: row.TextOrNull(1)));
        var (changes, before) = (new List<Change>(), AttributeValue.Null);
        foreach (var (at, text) in rows.Where((row, i) => i + 1 == rows.Count || rows[i + 1].At > row.At))
        {
            if (text != before.Text)
            {
                changes.Add(new(at, before, AttributeValue.From(text)));
                before = changes[^1].After;
            }
        }

        return changes;
    }

    private static Sql History(string name, Instant until, TranslationContext context) =>
        $"SELECT at, text FROM {context.Tables.AttributeHistory} {Own(name, context)} AND at < {until}";

    private static Sql Own(string name, TranslationContext context) =>
        $"WHERE metric = {context.MetricId(MetricKind.Attribute, name)}{context.Restriction}";

    private sealed record Change(Instant At, AttributeValue Before, AttributeValue After);
}
