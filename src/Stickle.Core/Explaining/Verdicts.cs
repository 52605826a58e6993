using System.Diagnostics;
using Stickle.Facts;
using Stickle.Filters;
using Stickle.Time;
using Stickle.Translation;

namespace Stickle.Explaining;

/// <summary>The tests of a filter, applied in memory to a value that has been read.</summary>
internal static class Verdicts
{
    public static bool Passes(this NumberTest test, Fraction? number) =>
        number is { } value && (value - test.Value).Sign is var sign && (test.Operator == NumberOperator.Between
            ? sign >= 0 && (value - test.Upper).Sign <= 0
            : (test with { Value = 0 }).Accepts(sign));

    public static bool Passes(this ValueTest test, AttributeValue value, AttributeType type, TranslationContext context) =>
        value.Text is not { } text ? MatchesMissing(test) : test switch
        {
            StateTest { State: State.Null or State.NotNull } state => state.State == State.NotNull,
            StateTest state => value.Boolean == state.State is State.True or State.NotFalse,
            NumberTest number => value.Number is { } held && number.Accepts(held),
            NumberListTest list => value.Number is { } held && list.Values.Contains(held) == list.IsIn,
            TextListTest list => list.Values.Contains(text) == list.IsIn,
            TextTest words => Passes(words, text),
            TimeTest time => (value.Date is { } day ? context.Calendar.StartOf(day) : value.Instant) is { } at
                && time.Passes(at, at.Next, type == AttributeType.Date, context),
            _ => throw new UnreachableException(),
        };

    /// <summary>For a time that is only known to lie in a half-open range. Any overlap counts as inside.</summary>
    public static bool Passes(this TimeTest test, Instant from, Instant until, bool wholeDays, TranslationContext context)
    {
        var range = TimeRange.Of(test, wholeDays, context.Now, context.Calendar);
        var inside = Instant.Later(from, range.From) < Instant.Earlier(until, range.Until);
        return inside != (test.Operator == TimeOperator.NotEqualTo);
    }

    public static bool MatchesMissing(this ValueTest test) => test
        is StateTest { State: State.Null or State.NotTrue or State.NotFalse }
        or NumberTest { Operator: NumberOperator.NotEqualTo }
        or TextTest { Operator: TextOperator.NotEqualTo }
        or TimeTest { Operator: TimeOperator.NotEqualTo }
        or ListTest { IsIn: false };

    private static bool Passes(TextTest test, string text) => test.Operator switch
    {
        TextOperator.EqualTo => text == test.Value,
        TextOperator.NotEqualTo => text != test.Value,
        TextOperator.Contains => StoredText.Fold(text).Contains(StoredText.Fold(test.Value), StringComparison.Ordinal),
        TextOperator.BeginsWith => StoredText.Fold(text).StartsWith(StoredText.Fold(test.Value), StringComparison.Ordinal),
        TextOperator.EndsWith => StoredText.Fold(text).EndsWith(StoredText.Fold(test.Value), StringComparison.Ordinal),
        _ => throw new UnreachableException(),
    };
}
