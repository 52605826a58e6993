using System.Reflection;
using Microsoft.Extensions.DependencyInjection;
using Stickle.Models;

namespace Stickle.Segments.Definitions;

/// <summary>A segment class or a saved filter.</summary>
internal abstract record SegmentDefinition(StickleModel Model, string Name)
{
    public long Id => SegmentNames.IdOf(Model, Name);

    public abstract Type EntityType { get; }

    public string Title { get; init; } = Name;

    public string? Description { get; init; }

    /// <summary>The filter of a saved segment.</summary>
    public string? Json { get; init; }

    /// <summary>Minutes between exports, or null for the default.</summary>
    public int? ExportInterval { get; init; }

    public abstract IQueryable<TEntity> Build<TEntity>(IQueryable<TEntity> entities, IServiceProvider scope)
        where TEntity : class, IStickleEntity;
}

internal sealed record SavedSegment(StickleModel Model, string Name) : SegmentDefinition(Model, Name)
{
    public override Type EntityType => Model.EntityType.ClrType;

    public override IQueryable<TEntity> Build<TEntity>(IQueryable<TEntity> entities, IServiceProvider scope) =>
        entities.StickleWhere(Filter.FromJson(Json!));
}

internal sealed record ClassSegment(StickleModel Model, Type Class) : SegmentDefinition(Model, Class.Name)
{
    public override Type EntityType => EntityOf(Class)!;

    /// <summary>The <c>T</c> of the <c>Segment&lt;T&gt;</c> that a class derives from, if it does.</summary>
    public static Type? EntityOf(Type? type) => type is null ? null
        : type.IsGenericType && type.GetGenericTypeDefinition() == typeof(Segment<>) ? type.GenericTypeArguments[0]
        : EntityOf(type.BaseType);

    public static ClassSegment For(StickleModel model, Type type)
    {
        var metadata = type.GetCustomAttribute<StickleSegmentMetadataAttribute>() ?? new();
        return new(model, type)
        {
            Title = metadata.Name ?? type.Name,
            Description = metadata.Description,
            ExportInterval = metadata.ExportInterval switch
            {
                < 0 => throw new InvalidOperationException(
                    $"The ExportInterval of {type.Name} is negative. Give it in minutes, or leave it out."),
                0 => null,
                var minutes => minutes,
            },
        };
    }

    public override IQueryable<TEntity> Build<TEntity>(IQueryable<TEntity> entities, IServiceProvider scope) =>
        ((Segment<TEntity>)ActivatorUtilities.GetServiceOrCreateInstance(scope, Class)).Build(entities)
        ?? throw new InvalidOperationException($"{Name}.Build returned null. It must return a query.");
}
