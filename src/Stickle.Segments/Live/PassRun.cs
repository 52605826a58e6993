using Stickle.Groups;
using Stickle.Hosting;
using Stickle.Models;
using Stickle.Segments.Definitions;
using Stickle.Segments.Membership;
using Stickle.Storage;

namespace Stickle.Segments.Live;

/// <summary>The transaction of one live pass.</summary>
internal sealed class PassRun(
    StorageSession session, StickleRuntime runtime, SegmentCatalog catalog, SegmentQuery query, ClassRevisions revisions)
{
    private readonly Dictionary<int, (StickleModel Model, List<Touch> Settled, List<Touch> Handed)> _touches = [];

    /// <summary>The segment at fault, if the pass throws.</summary>
    public SegmentDefinition? Evaluating { get; private set; }

    /// <summary>Whether its stored members are such that a few subjects can be brought up to date.</summary>
    public static bool IsReady(SegmentRow row) => row is { IsLive: true, AwaitsExport: false, Failures: 0, Archived: false };

    public async Task<LivePassResult> RunAsync(CancellationToken cancellationToken)
    {
        // Otherwise a segment could see a fact that arrived after the one that it reads was evaluated.
        await session.Provider.FixViewAsync(session, cancellationToken);
        if (!await session.Provider.LockAsync(session, LivePass.LockName, wait: false, cancellationToken))
        {
            return default;
        }

        var held = await session.QueryAsync(
            $"SELECT id FROM {session.Tables.Segments} {session.Provider.Dialect.SkipLocked}",
            row => row.GetInt64(0),
            cancellationToken);
        var rows = (await SegmentRow.ReadAsync(session, id: null, cancellationToken)).FindAll(row => !row.Archived);
        var (ready, postponed) = await SortAsync(rows, [.. held], cancellationToken);
        await ReadTouchesAsync(ready, cancellationToken);

        var accounts = new AccountTouches(runtime, session, rows, model => _touches[model].Settled);
        var transitions = await RemoveDeletedAsync(rows.Where(row => held.Contains(row.Id)), cancellationToken);
        transitions += await EvaluateAsync(ready, accounts, cancellationToken);

        foreach (var row in rows.Where(row => _touches.ContainsKey(row.Model) && !ready.Exists(stored => stored.Row == row)))
        {
            var reached = await accounts.ReachedAsync(row, quietOnly: !postponed.Contains(row.Id), cancellationToken);
            HandOver(row, reached, all: postponed.Contains(row.Id), isHeld: held.Contains(row.Id));
        }

        foreach (var (model, settled, handed) in _touches.Values)
        {
            await session.Provider.Facts.TouchAsync(session, model, handed, cancellationToken);
            await session.Provider.Facts.RemoveTouchesAsync(session, model, settled, cancellationToken);
        }

        return new(_touches.Values.Sum(touches => touches.Settled.Count), transitions);
    }

    // Ready are those to evaluate, each after those that it reads. Postponed are those for a later pass: another transaction
    // or another version of the app has them, or has one that they read.
    private async Task<(List<StoredSegment> Ready, HashSet<long> Postponed)> SortAsync(
        List<SegmentRow> rows, HashSet<long> held, CancellationToken cancellationToken)
    {
        var (ready, postponed, seen) = (new List<StoredSegment>(), new HashSet<long>(), new HashSet<long>());
        foreach (var row in rows)
        {
            await VisitAsync(row);
        }

        return (ready, postponed);

        async Task VisitAsync(SegmentRow row)
        {
            if (!seen.Add(row.Id))
            {
                return;
            }

            foreach (var read in rows.Where(other => row.Reads.Contains(other.Id)))
            {
                await VisitAsync(read);
            }

            if (!held.Contains(row.Id))
            {
                postponed.Add(row.Id);
            }
            else if (runtime.Options.Segments.Live && IsReady(row))
            {
                if (
                    catalog.Resolve(row) is { } stored
                    && !row.Reads.Any(postponed.Contains)
                    && await GuardedAsync(stored, token => revisions.StandingAsync(stored, token), cancellationToken)
                        == Standing.Same)
                {
                    ready.Add(stored);
                }
                else
                {
                    postponed.Add(row.Id);
                }
            }
        }
    }

    private async Task ReadTouchesAsync(List<StoredSegment> ready, CancellationToken cancellationToken)
    {
        var reader = new TouchReader(session, runtime.Now);
        foreach (var model in runtime.Models.All)
        {
            var own = ready.Where(stored => stored.Row.Model == model.Id).Select(stored => stored.Row.Id).ToList();
            List<Touch> due =
            [
                .. await reader.ReadAsync(model, [Touch.EverySegment], cancellationToken),
                .. await reader.ReadAsync(model, own, cancellationToken),
            ];
            _touches[model.Id] = (model, due, []);
        }

        var direct = _touches.Values
            .SelectMany(touches => touches.Settled
                .Where(touch => touch.Segment == Touch.EverySegment)
                .GroupBy(touch => (touches.Model, touch.Quiet), touch => touch.Subject))
            .ToList();
        foreach (var subjects in direct)
        {
            await TouchGroupsAsync(subjects.Key.Model, subjects.ToHashSet(), subjects.Key.Quiet, cancellationToken);
        }
    }

    // Stored, though this pass settles them at once, because a diff reads from the table which touches are quiet.
    private async Task TouchGroupsAsync(
        StickleModel member, HashSet<object> subjects, bool quiet, CancellationToken cancellationToken)
    {
        foreach (var (group, keys) in await new GroupLookup(runtime).GroupsOfAsync(session, member, subjects, cancellationToken))
        {
            List<Touch> touches = [.. keys.Select(key => Touch.Now(key, quiet))];
            await session.Provider.Facts.TouchAsync(session, group, touches, cancellationToken);
            _touches[group.Id].Settled.AddRange(touches);
        }
    }

    // Before the live segments, which may read these.
    private async Task<int> RemoveDeletedAsync(IEnumerable<SegmentRow> held, CancellationToken cancellationToken)
    {
        var (deleted, exits) = (new DeletedRows(runtime, session, query), 0);
        var unlive = held.Where(
            row => runtime.Options.Segments.Live && row is { IsLive: false, AwaitsExport: false, Failures: 0 });
        foreach (var ofModel in unlive.Select(catalog.Resolve).OfType<StoredSegment>().GroupBy(stored => stored.Row.Model))
        {
            var touched = _touches[ofModel.Key].Settled.Select(touch => touch.Subject).ToHashSet();
            var members = await StoredMembers.AmongAsync(
                session, _touches[ofModel.Key].Model, ofModel.Select(stored => stored.Row.Id), touched, cancellationToken);
            foreach (var stored in ofModel.Where(stored => members.Contains(stored.Row.Id)))
            {
                exits += await GuardedAsync(
                    stored, token => deleted.RemoveAsync(stored, [.. members[stored.Row.Id]], token), cancellationToken);
            }
        }

        return exits;
    }

    private async Task<int> EvaluateAsync(List<StoredSegment> ready, AccountTouches accounts, CancellationToken cancellationToken)
    {
        await using var ahead = new QueriesAhead(query, cancellationToken);
        var turns = new List<SegmentTurn>();
        foreach (var stored in ready)
        {
            // A subject that was handed to any segment is evaluated for all, which keeps their readers in step.
            var reached = await accounts.ReachedAsync(stored.Row, quietOnly: false, cancellationToken);
            var subjects = _touches[stored.Row.Model].Settled.Concat(reached).Select(touch => touch.Subject).ToHashSet();

            // A diff reads from the table which touches are quiet. Where none is, it has no need of these.
            var anyQuiet = _touches.Values.Any(touches => touches.Settled.Exists(touch => touch.Quiet));
            if (subjects.Count > 0)
            {
                turns.Add(new(stored, subjects, ahead.Add(stored.Definition, subjects), anyQuiet ? reached : []));
            }
        }

        var members = new Dictionary<int, ILookup<long, object>>();
        foreach (var ofModel in turns.GroupBy(turn => turn.Stored.Definition.Model))
        {
            var subjects = ofModel.SelectMany(turn => turn.Subjects).ToHashSet();
            members[ofModel.Key.Id] = await StoredMembers.AmongAsync(
                session, ofModel.Key, ofModel.Select(turn => turn.Stored.Row.Id), subjects, cancellationToken);
        }

        var transitions = 0;
        foreach (var turn in turns)
        {
            var before = members[turn.Stored.Row.Model][turn.Stored.Row.Id].ToHashSet();
            transitions += await GuardedAsync(
                turn.Stored, token => turn.TakeAsync(runtime, session, before, token), cancellationToken);
        }

        return transitions;
    }

    // One that waits for an export needs only to know which subjects were touched quietly, and not even that if the whole
    // export will be quiet.
    private void HandOver(SegmentRow row, List<Touch> reached, bool all, bool isHeld)
    {
        var (_, settled, handed) = _touches[row.Model];
        var needsLoud = all && (row.IsLive || row.AwaitsExport);
        if (isHeld && row.AwaitsExport)
        {
            return;
        }

        handed.AddRange(settled.Concat(reached)
            .Where(touch => needsLoud || (touch.Quiet && touch.Segment == Touch.EverySegment))
            .DistinctBy(touch => (touch.Subject, touch.Quiet))
            .Select(touch => Touch.Now(touch.Subject, touch.Quiet) with { Segment = row.Id }));
    }

    private async Task<T> GuardedAsync<T>(
        StoredSegment stored,
        Func<CancellationToken, Task<T>> work,
        CancellationToken cancellationToken)
    {
        Evaluating = stored.Definition;
        var result = await SegmentFailures.WithinAsync(
            runtime.Options.Segments.LiveTimeout,
            stored.Definition,
            work,
            cancellationToken);
        Evaluating = null;
        return result;
    }
}
