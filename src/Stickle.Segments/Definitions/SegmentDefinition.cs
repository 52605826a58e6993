using System.Reflection;
using Microsoft.Extensions.DependencyInjection;
using Stickle.Models;

namespace Stickle.Segments.Definitions;

/// <summary>The part of a definition that is stored.</summary>
/// <param name="Kind">Where its query comes from.</param>
/// <param name="Key">The name that it is stored under, which survives the renaming of a class.</param>
/// <param name="Name">What filters and commands call it.</param>
/// <param name="Title">What people are shown.</param>
/// <param name="Json">The filter of a saved segment.</param>
/// <param name="Options">Its other settings.</param>
internal sealed record SegmentInfo(
    SegmentKind Kind, string Key, string Name, string Title, string? Json, SavedSegmentOptions Options)
{
    /// <summary>Set for a segment that was saved from a blueprint.</summary>
    public SegmentOrigin? Origin { get; init; }
}

/// <summary>A segment that this app can evaluate.</summary>
internal abstract record SegmentDefinition(StickleModel Model, SegmentInfo Info)
{
    public long Id { get; } = SegmentNames.IdOf(Model, Info.Key);

    public string Name => Info.Name;

    public virtual Type EntityType => Model.EntityType.ClrType;

    public abstract IQueryable<TEntity> Build<TEntity>(IQueryable<TEntity> entities, IServiceProvider scope)
        where TEntity : class, IStickleEntity;

    /// <summary>The part of its result that has one of these keys.</summary>
    public virtual IQueryable<TEntity> BuildAmong<TEntity>(
        IQueryable<TEntity> entities, IReadOnlyCollection<object> subjects, IServiceProvider scope)
        where TEntity : class, IStickleEntity =>
        Build(entities, scope).RestrictedTo(subjects) ?? throw new InvalidOperationException(
            $"{Name} has come to use Take or Skip since its last export, so it needs another.");
}

internal sealed record SavedSegment(StickleModel Model, SegmentInfo Info) : SegmentDefinition(Model, Info)
{
    public Filter Filter => Filter.FromJson(Info.Json!);

    public override IQueryable<TEntity> Build<TEntity>(IQueryable<TEntity> entities, IServiceProvider scope) =>
        entities.StickleWhere(Filter);

    public override IQueryable<TEntity> BuildAmong<TEntity>(
        IQueryable<TEntity> entities, IReadOnlyCollection<object> subjects, IServiceProvider scope) =>
        entities.MatchingAmong(Filter, subjects);
}

internal sealed record ClassSegment(StickleModel Model, Type Class) : SegmentDefinition(Model, InfoOf(Class))
{
    public override Type EntityType => EntityOf(Class)!;

    /// <summary>The <c>T</c> of the <c>Segment&lt;T&gt;</c> that a class derives from, if it does.</summary>
    public static Type? EntityOf(Type? type) => type is null ? null
        : type.IsGenericType && type.GetGenericTypeDefinition() == typeof(Segment<>) ? type.GenericTypeArguments[0]
        : EntityOf(type.BaseType);

    public override IQueryable<TEntity> Build<TEntity>(IQueryable<TEntity> entities, IServiceProvider scope) =>
        ((Segment<TEntity>)ActivatorUtilities.GetServiceOrCreateInstance(scope, Class)).Build(entities)
        ?? throw new InvalidOperationException($"{Name}.Build returned null. It must return a query.");

    private static SegmentInfo InfoOf(Type type)
    {
        var metadata = type.GetCustomAttribute<StickleSegmentMetadataAttribute>() ?? new();
        if (metadata.ExportInterval < 0)
        {
            throw new InvalidOperationException(
                $"The ExportInterval of {type.Name} is negative. Give it in minutes, or leave it out.");
        }

        return new(SegmentKind.Class, metadata.Key ?? type.Name, type.Name, metadata.Name ?? type.Name, Json: null, new()
        {
            Description = metadata.Description,
            ExportInterval = metadata.ExportInterval == 0 ? null : metadata.ExportInterval,
            Live = metadata.Live,
            AlwaysNotify = metadata.AlwaysNotify,
        });
    }
}
