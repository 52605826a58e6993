using System.Reflection;
using System.Text.Json;

namespace Stickle.Hybridly;

/// <summary>Has <see cref="TypeScriptTypes"/> declare this type, and every type that it refers to.</summary>
[AttributeUsage(AttributeTargets.Class | AttributeTargets.Struct | AttributeTargets.Enum, Inherited = false)]
public sealed class ViewModelAttribute : Attribute;

/// <summary>Generates TypeScript for view models, as their JSON reaches the client.</summary>
public static class TypeScriptTypes
{
    private const string UpdateVariable = "UPDATE_TYPES";

    /// <summary>A module that exports these types and those that they refer to.</summary>
    /// <param name="types">The view models.</param>
    /// <param name="json">The group's <see cref="HybridlyOptions.Json"/>, if it was changed.</param>
    public static string Generate(IEnumerable<Type> types, JsonSerializerOptions? json = null) =>
        $"// Generated from the C# view models. To update it, run the tests with {UpdateVariable}=1.\n"
        + new TypeScriptWriter(json ?? HybridlyOptions.DefaultJson).Write(types);

    /// <summary>
    /// For a test: throws unless the file holds the TypeScript for an assembly's <see cref="ViewModelAttribute"/> types.
    /// When the environment variable <c>UPDATE_TYPES</c> is 1, it writes the file instead.
    /// </summary>
    /// <exception cref="InvalidOperationException">The file is missing or stale.</exception>
    public static void Verify(Assembly assembly, string path, JsonSerializerOptions? json = null)
    {
        var wanted = Generate(assembly.GetTypes().Where(type => type.IsDefined(typeof(ViewModelAttribute))), json);
        var found = File.Exists(path) ? File.ReadAllText(path).ReplaceLineEndings("\n") : "";
        if (found == wanted)
        {
            return;
        }

        if (Environment.GetEnvironmentVariable(UpdateVariable) == "1")
        {
            File.WriteAllText(path, wanted);
            return;
        }

        var line = 1 + wanted.AsSpan(0, wanted.AsSpan().CommonPrefixLength(found)).Count('\n');
        throw new InvalidOperationException(
            $"{path} differs from the C# view models at line {line}. Run this again with {UpdateVariable}=1 to update it.");
    }
}
