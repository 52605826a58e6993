using System.Reflection;
using Stickle.Models;

namespace Stickle.Hosting;

/// <summary>Where Stickle looks for the app's classes, such as its segments.</summary>
internal sealed class AppTypes
{
    public HashSet<Assembly> Assemblies { get; } = [];

    /// <summary>If set, these classes and no others, for hosts that share an assembly but not its classes.</summary>
    public IReadOnlyList<Type>? Only { get; set; }

    public IEnumerable<Type> Concrete(ModelCatalog models) =>
        (Only ?? Assemblies.Union(models.All.Select(model => model.EntityType.ClrType.Assembly)).SelectMany(Loadable))
        .Where(type => type is { IsClass: true, IsAbstract: false, ContainsGenericParameters: false });

    private static IEnumerable<Type> Loadable(Assembly assembly)
    {
        try
        {
            return assembly.GetTypes();
        }
        catch (ReflectionTypeLoadException partly)
        {
            return partly.Types.OfType<Type>();
        }
    }
}
