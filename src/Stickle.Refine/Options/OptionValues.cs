using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using System.Globalization;
using System.Reflection;
using System.Text.Json;

namespace Stickle.Refine.Options;

internal static class OptionValues
{
    /// <summary>The members in the order of their declaration, under their names, so that their numbers may change.</summary>
    public static List<Option> OfEnum(Type type) =>
    [
        .. type.GetFields(BindingFlags.Public | BindingFlags.Static).Select(member => new Option(
            member.Name,
            member.GetCustomAttribute<DisplayAttribute>()?.GetName()
                ?? CultureInfo.InvariantCulture.TextInfo.ToTitleCase(
                    JsonNamingPolicy.SnakeCaseLower.ConvertName(member.Name).Replace('_', ' ')))
        {
            Value = member.GetValue(null),
        }),
    ];

    /// <summary>The value in an attribute's type, or null if it has none there.</summary>
    public static object? As(object value, Type type)
    {
        try
        {
            return type.IsInstanceOfType(value)
                ? value
                : TypeDescriptor.GetConverter(type).ConvertFromInvariantString(
                    value is Enum member && type != typeof(string)
                        ? member.ToString("D")
                        : Convert.ToString(value, CultureInfo.InvariantCulture)!);
        }
        catch (Exception error) when (error is FormatException or ArgumentException or NotSupportedException)
        {
            return null;
        }
    }
}
