using System.Diagnostics;
using Stickle.Filters;
using static Stickle.Describing.Words;

namespace Stickle.Describing;

/// <summary>Says the conditions on events, requests, sessions and recorded numbers in English.</summary>
internal static class ActivityClauses
{
    public static string Of(AggregateNode node)
    {
        var (source, test, during) = (node.Source, node.Test, During(node.During));
        var isOne = (test.Operator == NumberOperator.Between ? test.Upper : test.Value) == 1;
        var amount = test switch
        {
            { Operator: NumberOperator.EqualTo, Value: 0 } => "no",
            { Operator: NumberOperator.LessThan } => $"fewer than {Value(test.Value)}",
            _ => Amount(test),
        };
        return node.Aggregate == Aggregate.ActiveDays ? $"they had {Counted(source)} on {amount} day{(isOne ? "" : "s")} {during}"
            : !IsCount(source, node.Aggregate) ? $"{Figure(source, node.Aggregate)} {during} {Passes(test, "is")}"
            : test is { Operator: NumberOperator.GreaterThan, Value: 0 } ? $"they had at least 1 {Counted(source, true)} {during}"
            : $"they had {amount} {Counted(source, isOne)} {during}";
    }

    public static string Of(DeltaNode node)
    {
        var moved = node.Delta switch { Delta.Increased => "rose", Delta.Decreased => "fell", _ => "changed" }
            + (node.Test is null ? "" : $" by {Amount(node.Test, node.Percent ? "%" : "")}");
        return node.Aggregate is { } aggregate
            ? $"{Figure(node.Source, aggregate)} {moved} {During(node.During)} against that {During(node.CompareTo)}"
            : $"their {Name(node.Source.Name)} {moved} "
                + $"between {Words.Time(node.CompareTo.End)} and {Words.Time(node.During.End)}";
    }

    public static string Of(BehaviourNode node) => node switch
    {
        SeenNode { Test: StateTest { State: State.Null } } seen => $"they never had any {Counted(seen.Source)}",
        SeenNode { Test: StateTest } seen => $"they have had at least 1 {Counted(seen.Source, one: true)}",
        SeenNode seen =>
            $"their {(seen.Seen == Seen.FirstSeen ? "first" : "last")} {Counted(seen.Source, one: true)} "
            + Passes(seen.Test, "was"),
        SequenceNode sequence => $"{During(sequence.During)} they {string.Join(" and then ", sequence.Steps.Select(Did))}"
            + (sequence.Within is { } within ? $" within {Length(within)} of the first step" : "")
            + (sequence.Without is { } without ? $" with no {Counted(without)} in between" : ""),
        UnfollowedNode left => $"{During(left.During)} they {Did(left.Did)} with no {Counted(left.NotFollowedBy)} "
            + $"in the {Length(left.Within)} after",
        RegularNode regular => $"they had at least {Value(regular.Times)} {Counted(regular.Source, regular.Times == 1)} "
            + $"in at least {Value(regular.Periods)} of the last {Count(regular.OfLast, Period(regular))}",
        PauseNode { Recent: { } recent } pause => $"they had {Counted(pause.Source)} in {Last(recent)} after none for "
            + $"{Length(pause.Quiet)} and some in the {Length(pause.Active)} before that",
        PauseNode pause =>
            $"they had no {Counted(pause.Source)} in {Last(pause.Quiet)} after some in the {Length(pause.Active)} before that",
        _ => throw new UnreachableException($"{node.GetType().Name} has no description."),
    };

    public static string Period(RegularNode node) => node.Interval.ToString().ToLowerInvariant();

    public static string Adjective(Aggregate aggregate) => aggregate switch
    {
        Aggregate.Sum => "total",
        Aggregate.Avg => "average",
        Aggregate.Min => "lowest",
        Aggregate.Max => "highest",
        _ => throw new UnreachableException(),
    };

    private static bool HasValues(Source source) => source.Kind is SourceKind.EventValue or SourceKind.Number;

    private static bool IsCount(Source source, Aggregate aggregate) =>
        aggregate == Aggregate.Count || (aggregate == Aggregate.Sum && !HasValues(source));

    private static string Figure(Source source, Aggregate aggregate) =>
        aggregate == Aggregate.ActiveDays ? $"the number of days with {Counted(source)}"
        : IsCount(source, aggregate) ? $"the number of their {Counted(source)}"
        : source.Kind == SourceKind.Number ? $"their {Adjective(aggregate)} recorded {Name(source.Name)}"
        : HasValues(source)
            ? $"the {Adjective(aggregate)} {Name(source.Property ?? "value")} of their {Things(source, one: false)}"
        : $"their {Adjective(aggregate)} number of {Counted(source)} on an active day";

    private static string Counted(Source source, bool one = false) => Things(source, one)
        + (source.Kind != SourceKind.EventValue ? ""
            : source.Property is { } property ? $" with a number for {Name(property)}"
            : " with a value");

    private static string Things(Source source, bool one)
    {
        var s = one ? "" : "s";
        return source switch
        {
            { Kind: SourceKind.SessionCount } => $"session{s}",
            { Kind: SourceKind.Number } => $"recorded number{s} for {Name(source.Name)}",
            { Kind: SourceKind.RequestCount } =>
                $"request{s} {(source.Reach == Reach.Under ? "under" : "for")} {Value(source.Name)}",
            { Reach: Reach.Any } => $"event{s}",
            _ => $"{Names(source)} event{s}",
        } + Where(source);
    }

    private static string Did(Source source) => source switch
    {
        { Kind: SourceKind.RequestCount, Reach: Reach.Under } => $"requested a path under {Value(source.Name)}",
        { Kind: SourceKind.RequestCount } => $"requested {Value(source.Name)}",
        { Reach: Reach.Any } => "did anything",
        _ => $"did {Names(source)}",
    } + Where(source);

    private static string Names(Source source) => source.Reach == Reach.OneOf ? Either(source.Names) : Value(source.Name);

    private static string Where(Source source) =>
        source.Where is null ? "" : $" (where {FilterClauses.Of(source.Where, whose: "").Text})";
}
