using System.Diagnostics;
using System.Numerics;
using Stickle.Describing;
using Stickle.Filters;
using Stickle.Storage;
using Stickle.Translation;

namespace Stickle.Explaining;

/// <summary>What one subject belongs to, and who belongs to it: groups, segments and samples.</summary>
internal static class BelongingFindings
{
    private const int Examples = 3;

    public static async Task<Finding> MemberNumberAsync(MemberNumberNode node, Inquiry inquiry) => ActivityFindings.Of(
        await inquiry.MeasureAsync(
            MemberNumberQuery.MeasureOf(node.Aggregate, inquiry.Context.Dialect),
            MemberNumberQuery.Numbers(node.Name, node.AsOf, inquiry.Context))
        ?? (node.Aggregate == Aggregate.Sum ? (Fraction?)0m : null),
        node.Test);

    /// <summary>The value is how many members or groups match. Those that decide the verdict come first as examples.</summary>
    public static async Task<Finding> AccountAsync(AccountNode node, Inquiry inquiry)
    {
        var (rows, matches, others) = AccountQuery.Related(node, inquiry.Context);
        var found = await inquiry.ReadAsync(
            $"""
            SELECT other, count(*) OVER (), count(*) FILTER (WHERE matches) OVER ()
            FROM (SELECT related.other, {matches} AS matches FROM {rows}) verdicts
            ORDER BY matches {Sql.Raw(node is MembersNode { Quantifier: Quantifier.All } ? "ASC" : "DESC")},
                other LIMIT {Examples}
            """,
            row => (Key: others.Model.ReadKey(row, 0),
                All: row.GetInt64(1),
                Matching: row.GetInt64(2)));
        var parts = new List<Explanation>();
        foreach (var (key, _, _) in found)
        {
            var own = inquiry with { Context = others with { MembersOf = null, Subjects = [key] }, Subject = key };
            var why = await own.ExplainAsync(node.Filter);
            var shown = others.Model.EntityKeyOf(key);
            parts.Add(new(ExplanationKind.Related, $"{others.Model.Name} {Words.Value(shown)}", why.Matches)
            {
                Value = shown,
                Parts = [why],
            });
        }

        var (_, all, matching) = found.FirstOrDefault();
        var verdict = node switch
        {
            MembersNode { Quantifier: Quantifier.All } => matching == all,
            MembersNode { Quantifier: Quantifier.None } => matching == 0,
            MembersNode { Quantifier: Quantifier.AtLeast } members => matching >= members.AtLeast,
            _ => matching > 0,
        };
        var said = $"{Words.Value(matching)} of {Words.Count(all, node is MembersNode ? "member" : "group")}";
        return new(verdict, (decimal)matching, said) { Parts = parts };
    }

    /// <summary>The value is whether it is or was a member, or how many of the entries or exits there were.</summary>
    public static async Task<Finding> SegmentAsync(SegmentNode node, Inquiry inquiry)
    {
        var context = inquiry.Context;
        Sql own = $"WHERE segment = {context.Segments.ExportedId(context.Model, node.Name)}{context.Restriction}";
        var history = await inquiry.ReadAsync(
            $"SELECT at, entered FROM {context.Tables.SegmentHistory} {own} ORDER BY version",
            row => (At: inquiry.InstantOrNull(row, 0)!.Value, Entered: row.GetBoolean(1)));
        if (node.During?.Resolve(context.Now, context.Calendar) is var (from, until))
        {
            var moves = history.FindAll(move =>
                move.Entered == (node.Membership == Membership.Entered) && move.At >= from && move.At < until);
            var last = moves is [.., var latest] ? $", the last at {latest.At}" : "";
            return new(moves.Count > 0, (decimal)moves.Count, Words.Count(moves.Count, "time") + last);
        }

        var known = node.AsOf is { } time ? history.FindAll(move => move.At < time.End(context.Now, context.Calendar)) : history;
        var inside = node.Membership switch
        {
            Membership.In or Membership.NotIn =>
                await inquiry.ReadAsync($"SELECT 1 FROM {context.Tables.SegmentMembers} {own}", _ => true) is [_],
            Membership.HasBeenIn or Membership.NeverBeenIn => known.Count > 0,
            Membership.WasIn => known.Sum(move => move.Entered ? 1 : -1) > 0,
            _ => throw new UnreachableException(),
        };
        return new(
            inside != node.Membership is Membership.NotIn or Membership.NeverBeenIn,
            inside,
            known is [.., var (at, entered)] ? $"{(entered ? "entered" : "left")} at {at}" : "never entered");
    }

    /// <summary>The value is where the subject's draw lies, in percent.</summary>
    public static Finding Sample(SampleNode node, object subject)
    {
        var draw = node.DrawOf(subject);
        var place = new Fraction(draw * (BigInteger)100, BigInteger.One << 64);
        return new(draw < node.Limit, place.Nearest, $"drawn at {place}%");
    }
}
