using System.Diagnostics;
using Stickle.Filters;
using static Stickle.Describing.Words;

namespace Stickle.Describing;

/// <summary>Says each node of a filter in English. The subject is "they", which suits a user and a company alike.</summary>
internal static class FilterClauses
{
    /// <param name="node">Any node.</param>
    /// <param name="whose">What comes before an attribute's name. An event's properties have nothing.</param>
    public static Clause Of(FilterNode node, string whose = "their ") => node switch
    {
        GroupNode group => Clause.Join(group.Junction, group.Children.Select(child => Of(child, whose))),
        NotNode not => Clause.Not(Of(not.Child, whose)),
        AttributeNode attribute => $"{whose}{Name(attribute.Name)} {Passes(attribute.Test, "is")}",
        AttributeAsOfNode then => $"{AsOf(then.Time)} their {Name(then.Name)} {Passes(then.Test, "was")}",
        AttributeHeldNode held =>
            $"their {Name(held.Name)} {Passes(held.Test, "has been")} for at least {Length(Age(held.Since))}",
        AttributeChangeNode change =>
            $"their {Name(change.Name)} changed{End("from", change.From)}{End("to", change.To)} {During(change.During)}",
        AggregateNode aggregate => ActivityClauses.Of(aggregate),
        DeltaNode delta => ActivityClauses.Of(delta),
        BehaviourNode behaviour => ActivityClauses.Of(behaviour),
        MemberNumberNode members => Of(members),
        MembersNode members => $"{Quantity(members)} ({Of(members.Filter).Text})",
        MemberOfNode member => $"they belong to a {Name(member.Model ?? "group")} that matches ({Of(member.Filter).Text})",
        SampleNode sample => $"they are in the {Value(sample.Percent)}% sample {Value(sample.Salt)}",
        SegmentNode segment => Of(segment),
        _ => throw new UnreachableException($"{node.GetType().Name} has no description."),
    };

    private static string End(string word, ChangeEnd? end) => end is null ? "" : $" {word} {Value(end.Value)}";

    private static string Quantity(MembersNode node)
    {
        var members = node.Model is null ? "members" : $"{Name(node.Model)} members";
        return node.Quantifier switch
        {
            Quantifier.All => $"all of their {members} match",
            Quantifier.None => $"none of their {members} matches",
            Quantifier.AtLeast when node.AtLeast > 1 => $"at least {Value(node.AtLeast)} of their {members} match",
            _ => $"at least one of their {members} matches",
        };
    }

    private static string Of(MemberNumberNode node)
    {
        var figure = node.Aggregate == Aggregate.Count
            ? $"the number of their members with a number for {Name(node.Name)}"
            : $"the {ActivityClauses.Adjective(node.Aggregate)} {Name(node.Name)} of their members";
        return node.AsOf is { } time
            ? $"{AsOf(time)} {figure} {Passes(node.Test, "was")}"
            : $"{figure} {Passes(node.Test, "is")}";
    }

    private static string Of(SegmentNode node)
    {
        var segment = $"the segment {Value(node.Name)}";
        return node.Membership switch
        {
            Membership.In => $"they are in {segment}",
            Membership.NotIn => $"they are not in {segment}",
            Membership.HasBeenIn => $"they are or have been in {segment}",
            Membership.NeverBeenIn => $"they have never been in {segment}",
            Membership.Entered => $"they entered {segment} {During(node.During!)}",
            Membership.Exited => $"they left {segment} {During(node.During!)}",
            Membership.WasIn => $"they were in {segment} {AsOf(node.AsOf!.Value)}",
            _ => throw new UnreachableException(),
        };
    }
}
