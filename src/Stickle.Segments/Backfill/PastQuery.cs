using System.Reflection;
using Microsoft.EntityFrameworkCore;
using Stickle.Hosting;
using Stickle.Models;
using Stickle.Segments.Definitions;
using Stickle.Storage;
using Stickle.Time;
using Stickle.Translation;

namespace Stickle.Segments.Backfill;

/// <summary>Who entered or left between the end of the day before and the end of this one.</summary>
internal sealed record DayChange(int Day, object[] Flipped);

/// <summary>Evaluates a segment as of the ends of earlier days. It only reads, so it holds up no writer.</summary>
internal sealed class PastQuery(StickleRuntime runtime, SegmentInput input, DayCalendar calendar)
{
    private const int MinStretch = 4;
    private const int MaxMovers = 3_000;

    private static readonly int Connections = Math.Clamp(Environment.ProcessorCount, 2, 4);

    private static readonly MethodInfo TypedBuild =
        typeof(PastQuery).GetMethod(nameof(Build), BindingFlags.Instance | BindingFlags.NonPublic)!;

    /// <summary>The segments that it reads, and a clause that says what keeps it from the past, if anything.</summary>
    public async Task<(IReadOnlyCollection<long> Reads, string? Obstacle)> InspectAsync(
        SegmentDefinition segment, int day, CancellationToken cancellationToken)
    {
        cancellationToken.ThrowIfCancellationRequested();
        using var reads = SegmentNames.Record();
        await using var scope = runtime.Services.CreateStickleScope();
        var build = BuilderOf(segment, scope.ServiceProvider);
        var (one, other) = (build(day).Query.Expression, build(day).Query.Expression);
        if (ColumnFinder.In(one, segment.Model) is [_, ..] columns)
        {
            return (reads.Ids, $"it reads {string.Join(", ", columns)}, of which Stickle has no history. "
                + "Track the value as an attribute, and filter on that.");
        }

        return (reads.Ids, Fingerprint.Of(one, default).Times.SequenceEqual(Fingerprint.Of(other, default).Times)
            ? null
            : "it reads the system clock. Use InLast, or take a TimeProvider in its constructor.");
    }

    /// <summary>The changes of the days <c>[fromDay, untilDay)</c>, starting with no members.</summary>
    public async Task<List<DayChange>> DaysAsync(
        SegmentDefinition segment, int fromDay, int untilDay, Action<double> progress, CancellationToken cancellationToken)
    {
        var (count, done, reporting) = (untilDay - fromDay, 0.0, new Lock());
        var stretches = Enumerable.Range(fromDay, count).Chunk(Math.Max(MinStretch, (count / Connections) + 1));
        var parts = await Task.WhenAll(
            stretches.Select(days => Task.Run(() => StretchAsync(segment, days, Report, cancellationToken), cancellationToken)));

        // Each stretch started with no members, and must follow on from the one before.
        foreach (var ((_, last), (next, _)) in parts.Zip(parts.Skip(1)))
        {
            last.SymmetricExceptWith(next[0].Flipped);
            next[0] = next[0] with { Flipped = [.. last] };
        }

        return [.. parts.SelectMany(part => part.Changes)];

        void Report()
        {
            lock (reporting)
            {
                progress(++done / count);
            }
        }
    }

    private async Task<(List<DayChange> Changes, HashSet<object> Last)> StretchAsync(
        SegmentDefinition segment, int[] days, Action dayDone, CancellationToken cancellationToken)
    {
        await using var scope = runtime.Services.CreateStickleScope();
        var context = runtime.ContextOf(scope.ServiceProvider);
        await using var session = await StorageSession.OpenAsync(runtime.Storage, context, owner: null, cancellationToken);
        await using var interrupt = session.Provider.InterruptOn(session.Connection, cancellationToken);
        var (build, model) = (BuilderOf(segment, scope.ServiceProvider), segment.Model);
        var (changes, members, before) = (new List<DayChange>(), new HashSet<object>(), default(DayWindows));
        session.TimeoutSeconds = 0;
        foreach (var day in days)
        {
            var (query, windows, restrict) = build(day);
            var movers = before is not null && windows?.MovedSince(before, calendar) is { } moved
                ? await MoversAsync(session, model, moved, cancellationToken)
                : null;
            var flipped = movers is []
                ? []
                : await KeysAsync(movers is null ? query : restrict(movers), model, cancellationToken);
            flipped.SymmetricExceptWith(movers?.Where(members.Contains) ?? members);
            members.SymmetricExceptWith(flipped);
            changes.Add(new(day, [.. flipped]));
            before = windows;
            dayDone();
        }

        return (changes, members);
    }

    // Null where they are so many that looking up each would cost more than the whole query.
    private static async Task<List<object>?> MoversAsync(
        StorageSession session, StickleModel model, Sql moved, CancellationToken cancellationToken)
    {
        var rows = await session.QueryAsync(
            $"SELECT subject FROM {session.Tables.For(model).Daily} WHERE {moved} LIMIT {MaxMovers + 1}",
            row => model.ReadKey(row, 0),
            cancellationToken);
        return rows.Count > MaxMovers ? null : [.. rows.Distinct()];
    }

    private static async Task<HashSet<object>> KeysAsync(
        IQueryable query, StickleModel model, CancellationToken cancellationToken)
    {
        await using var command = model.SelectKeys(query).CreateDbCommand();
        command.CommandTimeout = 0;
        await using var rows = await command.ExecuteReaderAsync(cancellationToken);
        var keys = new HashSet<object>();
        while (await rows.ReadAsync(cancellationToken))
        {
            keys.Add(model.ReadKey(rows, 0) is var key && key is int small ? (long)small : key);
        }

        return keys;
    }

    private Func<int, DayQuery> BuilderOf(SegmentDefinition segment, IServiceProvider scope)
    {
        var build = TypedBuild.MakeGenericMethod(segment.EntityType)
            .CreateDelegate<Func<SegmentDefinition, int, IServiceProvider, DayQuery>>(this);
        return day => build(segment, day, scope);
    }

    private DayQuery Build<TEntity>(SegmentDefinition segment, int day, IServiceProvider scope)
        where TEntity : class, IStickleEntity
    {
        using var past = Past.Enter(day, calendar);
        var entities = input.Of<TEntity>(runtime.ContextOf(scope));
        var query = segment.Build(entities, new PastServices(scope, past.Now));
        return new(query, DayWindows.Of(query.Expression, entities.Expression), subjects =>
        {
            using var again = Past.Enter(day, calendar);
            return query.RestrictedTo(subjects)!;
        });
    }

    private sealed record DayQuery(IQueryable Query, DayWindows? Windows, Func<List<object>, IQueryable> Restrict);

    // A class is made anew for each day, even if the app has registered it, so that it gets that day's clock.
    private sealed class PastServices(IServiceProvider scope, Instant now) : TimeProvider, IServiceProvider
    {
        public override DateTimeOffset GetUtcNow() => now.Utc;

        public object? GetService(Type serviceType) =>
            serviceType == typeof(TimeProvider) ? this
            : serviceType.IsAssignableTo(typeof(ISegment)) ? null
            : scope.GetService(serviceType);
    }
}
