using System.Linq.Expressions;
using System.Text.Json;
using Microsoft.EntityFrameworkCore.Metadata;
using Microsoft.EntityFrameworkCore.Storage.ValueConversion;
using Stickle.Facts;
using Stickle.Models;

namespace Stickle.Attributes;

/// <summary>Where an attribute's values come from.</summary>
internal enum AttributeSource
{
    /// <summary>A property, captured by each save.</summary>
    Tracked,

    /// <summary>An expression, refreshed on a schedule.</summary>
    Computed,

    /// <summary>The tracker, imports and traits. The app only describes it.</summary>
    Explicit,
}

/// <summary>The kind of filter that suits an attribute.</summary>
internal enum AttributeType
{
    Text,
    Number,
    Boolean,
    Date,
    DateTime,
}

/// <summary>What the app states about an attribute.</summary>
/// <param name="EntityType">The class that has it: a model's own, or one derived from that.</param>
/// <param name="Source">Where its values come from.</param>
/// <param name="Name">Null to name it after its property.</param>
/// <param name="ValueType">The type of its values.</param>
/// <param name="Label">Null to make one of its name.</param>
/// <param name="Description">What it means.</param>
/// <param name="Format">How a number is shown.</param>
internal sealed record AttributeSetting(
    Type EntityType,
    AttributeSource Source,
    string? Name,
    Type ValueType,
    string? Label,
    string? Description,
    StickleFormat Format)
    : ModelSetting(EntityType)
{
    /// <summary>The name of a tracked attribute's property.</summary>
    public string? Property { get; init; }

    /// <summary>A computed attribute's expression.</summary>
    public LambdaExpression? Expression { get; init; }
}

/// <summary>An attribute that the app's code declares.</summary>
internal sealed class DeclaredAttribute
{
    private readonly AttributeSetting _setting;

    public DeclaredAttribute(StickleModel model, AttributeSetting setting, IProperty? property)
    {
        (Model, _setting, Property) = (model, setting, property);
        Metric = FactRules.AttributeMetric(
            model, setting.Name ?? JsonNamingPolicy.SnakeCaseLower.ConvertName(property!.Name));
        var type = property?.ClrType ?? setting.ValueType;
        Converter = IsPlain(type) ? null : property?.GetTypeMapping().Converter;
        Type = TypeOf(Converter?.ProviderClrType ?? type);
        Choices = Bare(type).IsEnum ? Enum.GetNames(Bare(type)) : [];
    }

    public StickleModel Model { get; }

    public Metric Metric { get; }

    public string Name => Metric.Name;

    public AttributeType Type { get; }

    /// <summary>The names of an enum's members. Empty for any other type.</summary>
    public IReadOnlyList<string> Choices { get; }

    public string Label => _setting.Label ?? LabelOf(Name);

    public string? Description => _setting.Description;

    public StickleFormat Format => _setting.Format;

    public AttributeSource Source => _setting.Source;

    /// <summary>The class that has it: the model's own, or one derived from that.</summary>
    public Type EntityType => _setting.EntityType;

    /// <summary>Set for a tracked attribute.</summary>
    public IProperty? Property { get; }

    /// <summary>Set for a computed attribute.</summary>
    public LambdaExpression? Expression => _setting.Expression;

    private ValueConverter? Converter { get; }

    /// <summary>A name as words: <c>lifetime_value</c> is "Lifetime value".</summary>
    public static string LabelOf(string name) =>
        name.Replace('_', ' ').Trim() is [var first, .. var rest] ? char.ToUpperInvariant(first) + rest : name;

    /// <summary>
    /// The value of its property or expression. A converter applies only to a type of the app's own, such as money: an enum
    /// or a boolean means the same however its column spells it.
    /// </summary>
    public AttributeValue ValueOf(object? value) =>
        AttributeValue.From(Converter is null || value is null ? value : Converter.ConvertToProvider(value));

    private static Type Bare(Type type) => Nullable.GetUnderlyingType(type) ?? type;

    private static bool IsPlain(Type type) =>
        TypeOf(type) != AttributeType.Text
        || Bare(type).IsEnum
        || type.IsAssignableTo(typeof(System.Collections.IEnumerable))
        || Bare(type).Assembly == typeof(object).Assembly;

    private static AttributeType TypeOf(Type declared) => Bare(declared) switch
    {
        { IsEnum: true } => AttributeType.Text,
        var type when type == typeof(bool) => AttributeType.Boolean,
        var type when type == typeof(DateOnly) => AttributeType.Date,
        var type when type == typeof(DateTime) || type == typeof(DateTimeOffset) => AttributeType.DateTime,
        var type when System.Type.GetTypeCode(type) is >= TypeCode.SByte and <= TypeCode.Decimal => AttributeType.Number,
        _ => AttributeType.Text,
    };
}
