using System.Linq.Expressions;
using Stickle.Filters;
using Stickle.Querying;
using Stickle.Storage;
using Stickle.Time;
using Stickle.Translation;

namespace Stickle.Segments.Backfill;

/// <summary>
/// The windows of one day's query, if it only aggregates each subject's own rollups. From one day to the next, the answer can
/// then change only for those with facts on the days that a window's ends have moved over.
/// </summary>
internal sealed class DayWindows
{
    // The query without its windows.
    private readonly List<object> _shape = [];
    private readonly List<(Sql HasMetric, Instant From, Instant Until)> _windows = [];

    /// <summary>Null if the query does anything else to its input.</summary>
    public static DayWindows? Of(Expression query, Expression input)
    {
        var found = new DayWindows();
        while (query != input)
        {
            if (QueryChain.StepAt(query) is not var (source, condition) || !found.TryAdd(condition))
            {
                return null;
            }

            query = source;
        }

        return found;
    }

    /// <summary>The condition for the daily rows that count otherwise than they did. Null if more than windows differ.</summary>
    public Sql? MovedSince(DayWindows earlier, DayCalendar calendar)
    {
        if (!_shape.SequenceEqual(earlier._shape))
        {
            return null;
        }

        var moved =
            from pair in earlier._windows.Zip(_windows, (old, now) => (Old: old, Now: now))
            from end in new[] { (One: pair.Old.From, Other: pair.Now.From), (One: pair.Old.Until, Other: pair.Now.Until) }
            where end.One != end.Other
            let first = calendar.DayOf(Instant.Earlier(end.One, end.Other))
            let last = calendar.DayOf(new(Instant.Later(end.One, end.Other).Microseconds - 1))
            select (Sql)$"({pair.Now.HasMetric} AND day >= {first} AND day <= {last})";
        return moved.ToList() is [_, ..] some ? Sql.Join(" OR ", some) : Sql.Raw("FALSE");
    }

    private bool TryAdd(Condition condition)
    {
        switch (condition)
        {
            case Condition.Combined combined:
                _shape.Add((combined.Junction, combined.Parts.Count));
                return combined.Parts.All(TryAdd);
            case Condition.Negated negated:
                _shape.Add(nameof(Condition.Negated));
                return TryAdd(negated.Part);
            case Condition.Behaviour { Leaf: AggregateNode node, Context: var context }:
                _shape.Add((node.Aggregate, node.Test));
                return TryAdd(node.Source, node.During, context);
            case Condition.Behaviour { Leaf: DeltaNode { Aggregate: not null } node, Context: var context }:
                _shape.Add((node.Aggregate, node.Delta, node.Test, node.Percent));
                return TryAdd(node.Source, node.CompareTo, context) && TryAdd(node.Source, node.During, context);
            default:
                return false;
        }
    }

    private bool TryAdd(Source source, Window window, TranslationContext context)
    {
        if (source is not { Kind: not SourceKind.Number, Reach: Reach.Named, NeedsRawEvents: false }
            || context is not { MemberModels: [], Past: not null })
        {
            return false;
        }

        // Later facts do not exist yet, so a window that reaches past the day ends with it.
        var (from, until) = window.Resolve(context.Now, context.Calendar);
        var end = new Instant(context.Now.Microseconds + 1);
        _shape.Add((source.Kind, source.Name));
        _windows.Add((SourceRows.HasMetric(source, context), Instant.Earlier(from, end), Instant.Earlier(until, end)));
        return true;
    }
}
