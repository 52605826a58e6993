using System.Text.Json;
using Microsoft.Extensions.DependencyInjection;
using Stickle.Models;

namespace Stickle.Segments.Definitions;

/// <summary>What a user composed a saved segment in: a Refine filter's name, the blueprint's JSON, and that in words.</summary>
internal sealed record SegmentOrigin(string Filter, string Blueprint, string Text)
{
    public static SegmentOrigin? FromJson(string? json) => json is null ? null : JsonSerializer.Deserialize<SegmentOrigin>(json);

    public string ToJson() => JsonSerializer.Serialize(this);
}

/// <summary>Refine's part in evaluating a <see cref="BlueprintSegment"/>.</summary>
internal interface IBlueprintQuery
{
    IQueryable Build(SegmentOrigin origin, IServiceProvider scope);
}

/// <summary>A saved segment whose definition is a blueprint of one of the app's filter classes.</summary>
internal sealed record BlueprintSegment(StickleModel Model, SegmentInfo Info) : SegmentDefinition(Model, Info)
{
    public string Description => Info.Origin!.Text == ""
        ? $"Everyone in the filter \"{Info.Origin.Filter}\"."
        : $"In the filter \"{Info.Origin.Filter}\": {Info.Origin.Text}.";

    public override IQueryable<TEntity> Build<TEntity>(IQueryable<TEntity> entities, IServiceProvider scope) =>
        scope.GetRequiredService<IBlueprintQuery>().Build(Info.Origin!, scope) as IQueryable<TEntity>
        ?? throw new InvalidOperationException($"The filter '{Info.Origin!.Filter}' no longer filters {typeof(TEntity).Name}.");
}
