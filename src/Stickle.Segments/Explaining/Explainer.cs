using Microsoft.EntityFrameworkCore.Infrastructure;
using Microsoft.EntityFrameworkCore.Query;
using Stickle.Describing;
using Stickle.Explaining;
using Stickle.Hosting;
using Stickle.Models;
using Stickle.Querying;
using Stickle.Segments.Definitions;
using Stickle.Storage;
using Stickle.Translation;

namespace Stickle.Segments.Explaining;

/// <summary>A filter is explained on the scope's context. A segment is built in a scope of its own, as in an export.</summary>
internal sealed class Explainer(StickleRuntime runtime, SegmentCatalog catalog, SegmentQuery query, IServiceProvider scope)
    : IStickleExplainer
{
    public Task<Explanation> ExplainAsync(IStickleEntity entity, Filter filter, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(entity);
        var model = runtime.Models.Of(entity);
        return ExplainAsync(model, model.KeyOf(entity), filter, cancellationToken);
    }

    public Task<SegmentExplanation> ExplainSegmentAsync<TSegment>(
        IStickleEntity entity, CancellationToken cancellationToken = default)
        where TSegment : ISegment => ExplainSegmentByNameAsync(entity, typeof(TSegment).Name, cancellationToken);

    public async Task<SegmentExplanation> ExplainSegmentByNameAsync(
        IStickleEntity entity, string name, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(entity);
        ArgumentNullException.ThrowIfNull(name);
        var model = runtime.Models.Of(entity);
        var segment = await catalog.FindAsync(model, name, cancellationToken);
        return await ExplainAsync(segment, model.KeyOf(entity), cancellationToken);
    }

    public async Task<string> DescribeSegmentAsync<TEntity>(string name, CancellationToken cancellationToken = default)
        where TEntity : class, IStickleEntity
    {
        ArgumentNullException.ThrowIfNull(name);
        var segment = await catalog.FindAsync(runtime.Models.Of(typeof(TEntity)), name, cancellationToken);
        return await DescribeAsync(segment, cancellationToken);
    }

    /// <summary>For a subject given as its stored key.</summary>
    public async Task<Explanation> ExplainAsync(
        StickleModel model, object subject, Filter filter, CancellationToken cancellationToken)
    {
        ArgumentNullException.ThrowIfNull(filter);
        var caller = runtime.ContextOf(scope);
        var context = TranslationContext.For(runtime, caller, model, await runtime.Schema.ReadyAsync(caller, cancellationToken));
        await using var session = await StorageSession.OpenAsync(runtime.Storage, caller, owner: null, cancellationToken);
        return await Inquiry.ExplainAsync(runtime, session, Condition.From(filter.Node, context), subject, cancellationToken);
    }

    /// <summary>For a subject given as its stored key.</summary>
    public Task<SegmentExplanation> ExplainAsync(
        SegmentDefinition segment, object subject, CancellationToken cancellationToken) =>
        query.WithQueryAsync(
            segment,
            async built =>
            {
                var (context, outline) = (QueryOwners.Of(built).Context, new QueryOutline(built, segment.Model));
                await using var session =
                    await StorageSession.OpenAsync(runtime.Storage, context, owner: null, cancellationToken);
                var condition = await outline.ForAsync(subject, cancellationToken);
                var why = await Inquiry.ExplainAsync(runtime, session, condition, subject, cancellationToken);
                var entered = await session.QueryAsync(
                    $"""
                    SELECT entered_at FROM {session.Tables.For(segment.Model).SegmentMembers}
                    WHERE segment = {segment.Id} AND subject = {subject}
                    """,
                    row => (DateTimeOffset?)session.Provider.ReadInstant(row, 0).Utc,
                    cancellationToken);
                var stored = (await SegmentRow.ReadAsync(session, segment.Id, cancellationToken)).SingleOrDefault();
                return new SegmentExplanation(segment.Name, why, entered.SingleOrDefault(), stored?.ExportedAt?.Utc);
            },
            cancellationToken);

    /// <summary>Whether a query of the scope's context can find the subject at all.</summary>
    public Task<bool> HasRowAsync(StickleModel model, object subject, CancellationToken cancellationToken)
    {
        var provider = runtime.ContextOf(scope).GetService<IAsyncQueryProvider>();
        var rows = provider.CreateQuery(new EntityQueryRootExpression(provider, model.EntityType));
        return new RowProbe(rows, model).ExistsAsync(subject, cancellationToken);
    }

    public async Task<string> DescribeAsync(SegmentDefinition segment, CancellationToken cancellationToken)
    {
        if (segment is not ClassSegment)
        {
            return (segment as SavedSegment)?.Filter.Describe()
                ?? (segment as BlueprintSegment)?.Description
                ?? "They were added to this static segment.";
        }

        // It may name segments that are yet to be exported.
        using var reads = SegmentNames.Record();
        return await query.WithQueryAsync(
            segment,
            built => Task.FromResult(Words.Sentence(Inquiry.Describe(new QueryOutline(built, segment.Model).Condition).Text)),
            cancellationToken);
    }
}
