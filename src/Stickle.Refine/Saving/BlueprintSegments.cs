using Stickle.Hosting;
using Stickle.Refine.Behaviour;
using Stickle.Refine.Filters;
using Stickle.Segments.Definitions;

namespace Stickle.Refine.Saving;

/// <summary>
/// A blueprint of a ready-made filter is stored with the Stickle filter that it stands for, which any process can evaluate. One
/// of the app's own filters is code, so it is applied again at each evaluation.
/// </summary>
internal sealed class BlueprintSegments(RefineContext context, Refiner refiner, SavedSegments saved, SegmentCatalog catalog)
    : IBlueprintSegments
{
    public async Task SaveAsync(
        string name, string filter, Blueprint blueprint, SavedSegmentOptions? options, CancellationToken cancellationToken)
    {
        ArgumentNullException.ThrowIfNull(filter);
        ArgumentNullException.ThrowIfNull(blueprint);
        var applied = await refiner.ApplyAsync(filter, refiner.Create(filter, withSources: true), blueprint, cancellationToken);
        var (entity, match) = (applied.ToResult().Query.ElementType, applied.Match!);
        var model = context.Runtime.Models.Find(entity) ?? throw new RefineException(
            "filter", context.Localize("Stickle does not track {0}, so it has no segments.", entity.Name));
        if (match.DependsOnViewer)
        {
            throw new RefineException(
            [
                .. blueprint.Criteria.Zip(applied.Parts).Where(pair => pair.Second.Match.DependsOnViewer).Select(pair =>
                    new RefineError(
                        pair.First.Index,
                        pair.First.ConditionId,
                        "input",
                        context.Localize("\"{0}\" depends on who is looking, so a segment cannot hold it.", pair.Second.Text))),
            ]);
        }

        var origin = new SegmentOrigin(filter, blueprint.ToJson(), applied.Text);
        var readyMade = ModelFilters.IsReadyMade(applied.Filter!);
        var info = Checked("name", () => saved.Describe(model, SegmentKind.Saved, name, options ?? new())) with
        {
            Json = readyMade ? Checked("blueprint", () => match.ToFilter()!.ToJson()) : null,
            Origin = origin,
        };
        if (!readyMade)
        {
            await ThrowIfViewersOwnAsync(origin, applied.Query!, cancellationToken);
        }

        try
        {
            SegmentDefinition segment = readyMade ? new SavedSegment(model, info) : new BlueprintSegment(model, info);
            await saved.SaveAsync(segment, match.Filters(), cancellationToken);
        }
        catch (StickleInputException refusal)
        {
            throw new RefineException("blueprint", refusal.Message);
        }
    }

    public async Task<RefinedQuery?> OpenAsync(string model, string name, CancellationToken cancellationToken)
    {
        var owner = context.Runtime.Models.Named(model);
        var found = (await ListAsync(cancellationToken))
            .FirstOrDefault(stored => stored.Definition.Model == owner && stored.Definition.Name == name);
        if (found?.Row.Info.Origin is not { } origin)
        {
            return null;
        }

        var filter = refiner.Create(origin.Filter, withSources: true);
        return (await refiner.ApplyAsync(origin.Filter, filter, Blueprint.Parse(origin.Blueprint), cancellationToken)).ToResult();
    }

    private static T Checked<T>(string field, Func<T> work)
    {
        try
        {
            return work();
        }
        catch (StickleInputException refusal)
        {
            throw new RefineException(field, refusal.Message);
        }
    }

    private async Task<IReadOnlyList<StoredSegment>> ListAsync(CancellationToken cancellationToken)
    {
        using var outside = StickleRuntime.OutsideAmbientTransaction();
        return await catalog.ListAsync(cancellationToken);
    }

    // A filter may learn its tenant from any service, so the test is whether a job would build the query that the viewer sees.
    private async Task ThrowIfViewersOwnAsync(SegmentOrigin origin, IQueryable seen, CancellationToken cancellationToken)
    {
        Task<Fingerprint> build;
        using (ExecutionContext.SuppressFlow())
        {
            build = Task.Run(BuildAsync, cancellationToken);
        }

        string reason;
        try
        {
            if ((await build).Matches(Fingerprint.Of(seen.Expression, context.Runtime.Now).ToJson()))
            {
                return;
            }

            reason = context.Localize("With no viewer its query differs.");
        }
        catch (RefineException refusal)
        {
            reason = refusal.Message;
        }
        catch (Exception error) when (error is not (OperationCanceledException or System.Data.Common.DbException))
        {
            reason = context.Localize("With no viewer it fails with {0}.", error.GetType().Name);
        }

        throw new RefineException(
            "filter",
            context.Localize("This filter's rows depend on who is looking, so a segment cannot hold them. {0}", reason));

        async Task<Fingerprint> BuildAsync()
        {
            await using var scope = context.Runtime.Services.CreateStickleScope();
            var query = await BlueprintQuery.BuildAsync(origin, scope.ServiceProvider, ignoredFilters: [], cancellationToken);
            return Fingerprint.Of(query.Expression, context.Runtime.Now);
        }
    }
}
