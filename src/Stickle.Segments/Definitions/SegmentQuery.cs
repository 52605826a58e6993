using System.Data.Common;
using System.Reflection;
using Microsoft.EntityFrameworkCore;
using Stickle.Hosting;
using Stickle.Querying;
using Stickle.Storage;

namespace Stickle.Segments.Definitions;

/// <summary>What only building a segment can tell, since a class is code.</summary>
/// <param name="Reads">The segments that its filters name.</param>
/// <param name="Restrictable">Whether it can be evaluated for a few subjects.</param>
/// <param name="Fingerprint">By which to notice that the class has changed.</param>
internal sealed record SegmentPlan(IReadOnlyCollection<long> Reads, bool Restrictable, Fingerprint Fingerprint)
{
    /// <summary>The models that its account filters lead through, as they are stored.</summary>
    public string Routes { get; init; } = "";
}

/// <summary>Builds a segment's query, never in the scope of whoever asks.</summary>
internal sealed class SegmentQuery(StickleRuntime runtime, SegmentInput input)
{
    private static readonly MethodInfo TypedBuild =
        typeof(SegmentQuery).GetMethod(nameof(Build), BindingFlags.Instance | BindingFlags.NonPublic)!;

    public StickleScope CreateScope() => runtime.Services.CreateStickleScope();

    /// <summary>The SQL for the keys of its members, or of those among some subjects.</summary>
    public async Task<KeyQuery> KeysAsync(
        SegmentDefinition segment, IReadOnlyCollection<object>? subjects, CancellationToken cancellationToken)
    {
        await using var scope = CreateScope();
        return await KeysAsync(segment, subjects, scope, cancellationToken);
    }

    /// <summary>The same in a scope that the caller owns.</summary>
    public async Task<KeyQuery> KeysAsync(
        SegmentDefinition segment, IReadOnlyCollection<object>? subjects, StickleScope scope, CancellationToken cancellationToken)
    {
        var query = await BuildAsync(segment, subjects, scope, cancellationToken);
        await using var command = segment.Model.SelectKeys(query).CreateDbCommand();
        var keys = new KeyQuery(Sql.Raw(command.CommandText), [.. command.Parameters.Cast<DbParameter>()]);
        command.Parameters.Clear();
        return keys;
    }

    /// <summary>Its query, for as long as the scope that it was built in lasts.</summary>
    public async Task<T> WithQueryAsync<T>(
        SegmentDefinition segment, Func<IQueryable, Task<T>> use, CancellationToken cancellationToken)
    {
        await using var scope = CreateScope();
        return await use(await BuildAsync(segment, subjects: null, scope, cancellationToken));
    }

    public async Task<SegmentPlan> PlanAsync(SegmentDefinition segment, CancellationToken cancellationToken)
    {
        using var reads = SegmentNames.Record();
        await using var scope = CreateScope();
        var query = (await BuildAsync(segment, subjects: null, scope, cancellationToken)).Expression;
        return new(reads.Ids, !QueryChain.IsPaged(query), Fingerprint.Of(query, runtime.Now))
        {
            Routes = string.Join(',', reads.Routes),
        };
    }

    // On another thread, so that a Build which never returns can be given up.
    private Task<IQueryable> BuildAsync(
        SegmentDefinition segment, IReadOnlyCollection<object>? subjects, StickleScope scope, CancellationToken cancellationToken)
    {
        var build = TypedBuild.MakeGenericMethod(segment.EntityType)
            .CreateDelegate<Func<SegmentDefinition, IReadOnlyCollection<object>?, IServiceProvider, IQueryable>>(this);
        return Task.Run(() => build(segment, subjects, scope.ServiceProvider), cancellationToken).WaitAsync(cancellationToken);
    }

    private IQueryable<TEntity> Build<TEntity>(
        SegmentDefinition segment, IReadOnlyCollection<object>? subjects, IServiceProvider scope)
        where TEntity : class, IStickleEntity
    {
        var entities = input.Of<TEntity>(runtime.ContextOf(scope));
        return subjects is null ? segment.Build(entities, scope) : segment.BuildAmong(entities, subjects, scope);
    }
}
