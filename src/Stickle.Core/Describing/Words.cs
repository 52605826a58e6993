using System.Diagnostics;
using System.Globalization;
using Stickle.Facts;
using Stickle.Filters;
using Stickle.Time;

namespace Stickle.Describing;

/// <summary>English for values, times and tests. Users' text loses its control characters, and is cut where it is long.</summary>
internal static class Words
{
    private const int MaxListed = 10;

    private static readonly (string Name, TimeSpan Length)[] Units =
    [
        ("day", TimeSpan.FromDays(1)), ("hour", TimeSpan.FromHours(1)), ("minute", TimeSpan.FromMinutes(1)),
        ("second", TimeSpan.FromSeconds(1)),
    ];

    public static string Sentence(string clause) => $"{char.ToUpperInvariant(clause[0])}{clause[1..]}.";

    public static string Name(string name) => StoredText.Quote(name)[1..^1];

    public static string Value(object? value) => value switch
    {
        null => "no value",
        string text => StoredText.Quote(text),
        char letter => StoredText.Quote(letter.ToString()),
        bool boolean => boolean ? "true" : "false",
        decimal number => AttributeValue.Format(number),
        DateTime time => Instant.From(time).ToString(),
        DateTimeOffset time => Instant.From(time).ToString(),
        DateOnly date => IsoText.Format(date),
        _ => Name(Convert.ToString(value, CultureInfo.InvariantCulture) ?? ""),
    };

    public static string Count(decimal count, string noun) => $"{Value(count)} {noun}{(count == 1 ? "" : "s")}";

    public static string Either<T>(IReadOnlyList<T> values)
    {
        var shown = values.Take(MaxListed).Select(value => Value(value)).ToList();
        if (values.Count > MaxListed)
        {
            shown.Add($"one of {Value(values.Count - MaxListed)} more");
        }

        return shown is [.. var others, var last] && others.Count > 0 ? $"{string.Join(", ", others)} or {last}"
            : shown.SingleOrDefault() ?? "in an empty list";
    }

    public static string Length(TimeSpan span) =>
        Units.FirstOrDefault(unit => span.Ticks % unit.Length.Ticks == 0, Units[^1]) is var (name, length)
            ? Count((decimal)span.Ticks / length.Ticks, name)
            : throw new UnreachableException();

    /// <summary>How long before now a relative time is.</summary>
    public static TimeSpan Age(StickleTime time) =>
        new(-time.InstantAt(default)!.Value.Microseconds * TimeSpan.TicksPerMicrosecond);

    public static string Time(StickleTime time) => !time.IsRelative ? time.ToString() : Age(time) switch
    {
        { Ticks: 0 } => "now",
        { Ticks: > 0 } age => $"{Length(age)} ago",
        var age => $"{Length(-age)} from now",
    };

    public static string At(StickleTime time) => time.IsRelative ? Time(time) : $"{(time.IsDay ? "on" : "at")} {time}";

    public static string AsOf(StickleTime time) => time.IsDay ? $"at the end of {time}" : At(time);

    public static string Last(TimeSpan span) =>
        Length(span) is ['1', ' ', .. var unit] ? $"the last {unit}" : $"the last {Length(span)}";

    public static string During(Window window) => window switch
    {
        { Start.IsRelative: true } when window.End == StickleTime.Now && Age(window.Start) is { Ticks: > 0 } age =>
            age.Days >= StickleTime.MaxDaysFromNow ? "up to now" : $"in {Last(age)}",
        _ when window.Start == window.End && window.Start.IsDay => At(window.Start),
        _ => $"from {Time(window.Start)} to {Time(window.End)}",
    };

    public static string Amount(NumberTest test, string unit = "") => test.Operator switch
    {
        NumberOperator.EqualTo => "exactly",
        NumberOperator.NotEqualTo => "other than",
        NumberOperator.GreaterThan => "more than",
        NumberOperator.GreaterThanOrEqualTo => "at least",
        NumberOperator.LessThan => "less than",
        NumberOperator.LessThanOrEqualTo => "at most",
        NumberOperator.Between => $"{Value(test.Value)}{unit} to",
        _ => throw new UnreachableException(),
    } + $" {Value(test.Operator == NumberOperator.Between ? test.Upper : test.Value)}{unit}";

    /// <summary>What follows a value's name, starting with "is", "was" or "has been" as given, or a verb of its own.</summary>
    public static string Passes(ValueTest test, string be) => test switch
    {
        TextTest { Operator: TextOperator.Contains } text when be == "is" => $"contains {Value(text.Value)}",
        TextTest { Operator: TextOperator.BeginsWith } text when be == "is" => $"begins with {Value(text.Value)}",
        TextTest { Operator: TextOperator.EndsWith } text when be == "is" => $"ends with {Value(text.Value)}",
        _ => $"{be} {State(test)}",
    };

    private static string State(ValueTest test) => test switch
    {
        NumberTest { Operator: NumberOperator.EqualTo } number => Value(number.Value),
        NumberTest { Operator: NumberOperator.Between } number => $"from {Amount(number)}",
        NumberTest number => Amount(number),
        TextListTest list => $"{(list.IsIn ? "" : "not ")}{Either(list.Values)}",
        NumberListTest list => $"{(list.IsIn ? "" : "not ")}{Either(list.Values)}",
        TextTest text => text.Operator switch
        {
            TextOperator.EqualTo => "",
            TextOperator.NotEqualTo => "other than ",
            TextOperator.Contains => "text that contains ",
            TextOperator.BeginsWith => "text that begins with ",
            TextOperator.EndsWith => "text that ends with ",
            _ => throw new UnreachableException(),
        } + Value(text.Value),
        TimeTest time => When(time),
        StateTest state => state.State switch
        {
            Filters.State.True => "true",
            Filters.State.False => "false",
            Filters.State.NotTrue => "false or missing",
            Filters.State.NotFalse => "true or missing",
            Filters.State.Null => "missing",
            Filters.State.NotNull => "set",
            _ => throw new UnreachableException(),
        },
        _ => throw new UnreachableException(),
    };

    private static string When(TimeTest test) => test.Operator switch
    {
        TimeOperator.EqualTo => At(test.Value),
        TimeOperator.NotEqualTo => $"not {At(test.Value)}",
        TimeOperator.Before when test.Value.IsRelative && Age(test.Value).Ticks > 0 => $"more than {Time(test.Value)}",
        TimeOperator.Before => $"earlier than {Time(test.Value)}",
        TimeOperator.After => $"later than {Time(test.Value)}",
        TimeOperator.WillOccurBefore => $"in the future and earlier than {Time(test.Value)}",
        TimeOperator.WillOccurAfter => $"in the future and later than {Time(test.Value)}",
        TimeOperator.Between => During(new(test.Value, test.Upper)),
        _ => throw new UnreachableException(),
    };
}
