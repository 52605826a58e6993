using System.Reflection;
using Stickle.Hosting;

namespace Stickle;

/// <summary>Further set-up of Stickle, beyond its options.</summary>
public sealed class StickleBuilder
{
    internal StickleBuilder(AppTypes types) => Types = types;

    internal AppTypes Types { get; }

    /// <summary>
    /// Also looks for segments here. The assemblies of the app, its context and its entities need no such call.
    /// </summary>
    public StickleBuilder AddAssembly(Assembly assembly)
    {
        ArgumentNullException.ThrowIfNull(assembly);
        Types.Assemblies.Add(assembly);
        return this;
    }
}
