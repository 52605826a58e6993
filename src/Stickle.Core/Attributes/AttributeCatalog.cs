using System.Reflection;
using Microsoft.EntityFrameworkCore.Metadata;
using Stickle.Hosting;
using Stickle.Models;

namespace Stickle.Attributes;

/// <summary>The attributes that the app declares. Any other exists once it is set.</summary>
internal sealed class AttributeCatalog(StickleRuntime runtime, IEnumerable<ModelSetting> settings)
{
    private readonly Lazy<Dictionary<int, List<DeclaredAttribute>>> _byModel = new(
        () => Read(runtime.Models, [.. settings.OfType<AttributeSetting>()]),
        LazyThreadSafetyMode.PublicationOnly);

    /// <summary>A model's attributes, one for each name.</summary>
    public IEnumerable<DeclaredAttribute> Of(StoredModel model) => Declarations(model).DistinctBy(attribute => attribute.Name);

    /// <summary>As <see cref="Of"/>, but a name comes once for each derived class that declares it.</summary>
    public IReadOnlyList<DeclaredAttribute> Declarations(StoredModel model) => _byModel.Value.GetValueOrDefault(model.Id) ?? [];

    public DeclaredAttribute? Find(StoredModel model, string name) =>
        Declarations(model).FirstOrDefault(attribute => attribute.Name == name);

    /// <summary>Whether the app's own rows decide this attribute, so that nothing from outside may overwrite it.</summary>
    public bool IsTrackedOrComputed(StoredModel model, string name) =>
        Find(model, name) is { Source: not AttributeSource.Explicit };

    private static Dictionary<int, List<DeclaredAttribute>> Read(ModelCatalog models, List<AttributeSetting> settings)
    {
        var types = models.All.Take(1).SelectMany(model => model.EntityType.Model.GetEntityTypes()).ToList();
        ThrowIfMisplaced(types);
        var annotated = types
            .Where(type => models.Find(type.ClrType) is not null)
            .SelectMany(type => Annotated(type).Where(setting =>
                !IsStickle(type.BaseType) || !Annotated(type.BaseType!).Any(inherited => inherited.Property == setting.Property)))
            .Where(setting => !settings.Exists(
                other => other.Property == setting.Property && other.EntityType.IsAssignableFrom(setting.EntityType)));
        var all = annotated.Concat(settings).Select(setting => Declare(models.Of(setting.EntityType), setting)).ToList();
        foreach (var (index, attribute) in all.Index())
        {
            if (all.Take(index).Any(other => other.Metric == attribute.Metric && Overlap(other.EntityType, attribute.EntityType)))
            {
                throw new InvalidOperationException(
                    $"{attribute.EntityType.Name} declares the attribute '{attribute.Name}' twice. Rename one of them.");
            }
        }

        return all.GroupBy(attribute => attribute.Model.Id).ToDictionary(same => same.Key, same => same.ToList());
    }

    private static bool IsStickle(ITypeBase? type) => type?.ClrType.IsAssignableTo(typeof(IStickleEntity)) == true;

    private static bool Overlap(Type left, Type right) => left.IsAssignableFrom(right) || right.IsAssignableFrom(left);

    private static IEnumerable<AttributeSetting> Annotated(ITypeBase type) =>
        from property in type.ClrType.GetProperties(BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic)
        let mark = property.GetCustomAttribute<StickleTrackedAttribute>()
        where mark is not null
        select new AttributeSetting(
            type.ClrType, AttributeSource.Tracked, mark.Name, property.PropertyType, mark.Label, mark.Description, mark.Format)
        {
            Property = property.Name,
        };

    private static DeclaredAttribute Declare(StickleModel model, AttributeSetting setting)
    {
        var type = model.EntityType.Model.FindEntityType(setting.EntityType) ?? throw new InvalidOperationException(
            $"{setting.EntityType.Name} has attributes, but is not an entity of the DbContext. Add it to the EF model.");
        var property = setting.Property is not { } name ? null : type.FindProperty(name) ?? throw new InvalidOperationException(
            $"{setting.EntityType.Name}.{name} cannot be tracked, because EF does not map it to a column. Map it, or declare "
                + "a computed attribute with Model<T>(model => model.Computed(...)).");
        return new(model, setting, property);
    }

    // A base class may have the mark for the sake of a Stickle entity that derives from it.
    private static void ThrowIfMisplaced(List<IEntityType> types)
    {
        var stickle = types.FindAll(IsStickle);
        var parts = types.SelectMany(type => type.GetComplexProperties()).Select(part => part.ComplexType);
        var misplaced =
            from type in types.Concat<ITypeBase>(parts)
            where !IsStickle(type)
            from setting in Annotated(type)
            where !stickle.Exists(entity => entity.ClrType.GetMember(setting.Property!) is [var shared, ..]
                && shared.DeclaringType!.IsAssignableFrom(type.ClrType))
            select $"{type.ClrType.Name}.{setting.Property}";
        if (misplaced.FirstOrDefault() is { } property)
        {
            throw new InvalidOperationException(
                $"{property} has [StickleTracked], but its class is not an IStickleEntity. Make it one, or declare a computed "
                    + "attribute that reads it with Model<T>(model => model.Computed(...)).");
        }
    }
}
