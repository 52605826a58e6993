using Stickle.Hosting;
using Stickle.Segments.Definitions;
using Stickle.Segments.Membership;
using Stickle.Storage;

namespace Stickle.Segments.Live;

/// <summary>One segment's part in a live pass.</summary>
/// <param name="Stored">The segment.</param>
/// <param name="Subjects">Whom to evaluate.</param>
/// <param name="Keys">Its query for them.</param>
/// <param name="Unstored">Touches that a diff must find in the table, to know which transitions are quiet.</param>
internal sealed record SegmentTurn(StoredSegment Stored, HashSet<object> Subjects, Task<KeyQuery> Keys, List<Touch> Unstored)
{
    /// <summary>
    /// Returns the number of transitions. Most turns have none, and comparing a few keys here spares them the cost of a diff.
    /// </summary>
    public async Task<int> TakeAsync(
        StickleRuntime runtime, StorageSession session, HashSet<object> members, CancellationToken cancellationToken)
    {
        var (model, facts) = (Stored.Definition.Model, session.Provider.Facts);
        var wanted = await (await Keys.WaitAsync(cancellationToken)).ReadAsync(session, model, cancellationToken);
        var changed = Subjects.Where(subject => wanted.Contains(subject) != members.Contains(subject)).ToList();
        if (changed.Count == 0)
        {
            return 0;
        }

        var lent = Unstored.ConvertAll(touch => touch with { Segment = Stored.Row.Id });
        await facts.TouchAsync(session, model, lent, cancellationToken);
        var (entered, exited) = await new MembershipDiff(runtime, session, Stored, runtime.Now) { Subjects = changed }
            .ApplyAsync(new(session.Provider.Dialect.RowsOf(model.KeyType, changed.FindAll(wanted.Contains))), cancellationToken);
        await facts.RemoveTouchesAsync(session, model, lent, cancellationToken);
        return entered + exited;
    }
}
