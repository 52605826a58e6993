using System.Reflection;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;

namespace Stickle.Hybridly;

/// <summary>Follows the serialiser's own contracts, so that names, ignored members and enums come out as they are sent.</summary>
internal sealed class TypeScriptWriter
{
    private static readonly Type[] Texts =
    [
        typeof(string), typeof(char), typeof(Guid), typeof(DateTime), typeof(DateTimeOffset), typeof(DateOnly), typeof(TimeOnly),
        typeof(TimeSpan), typeof(Uri), typeof(Version), typeof(byte[]),
    ];

    /// <summary>The types that the client declares globally.</summary>
    private static readonly Dictionary<Type, string> Globals = new()
    {
        [typeof(Paginator<>)] = "Paginator",
        [typeof(SimplePaginator<>)] = "SimplePaginator",
        [typeof(CursorPaginator<>)] = "CursorPaginator",
    };

    private readonly JsonSerializerOptions _json;
    private readonly NullabilityInfoContext _nullability = new();
    private readonly SortedDictionary<string, (Type Type, string Text)> _declared = new(StringComparer.Ordinal);

    public TypeScriptWriter(JsonSerializerOptions json)
    {
        _json = new(json);
        _json.MakeReadOnly(populateMissingResolver: true);
    }

    public string Write(IEnumerable<Type> types)
    {
        foreach (var type in types.Where(type => !type.ContainsGenericParameters))
        {
            Reference(type, null);
        }

        return string.Concat(_declared.Values.Select(declared => $"\n{declared.Text}\n"));
    }

    private static string NameOf(Type type) => type.IsArray
        ? NameOf(type.GetElementType()!) + "Array"
        : type.Name.Split('`')[0] + string.Concat(type.GenericTypeArguments.Select(argument => "Of" + NameOf(argument)));

    private static string Literal(object? value) => JsonSerializer.Serialize(value);

    private static string Key(string name) =>
        name is [not (>= '0' and <= '9'), ..]
            && name.All(c => char.IsAsciiLetterOrDigit(c) || c is '_' or '$') ? name : Literal(name);

    private static Type? Definition(Type type) => type.IsGenericType ? type.GetGenericTypeDefinition() : null;

    private string Reference(Type type, NullabilityInfo? info)
    {
        var underlying = Nullable.GetUnderlyingType(type);
        var text = NotNull(underlying ?? type, info);
        return text != "unknown"
            && (underlying is not null || (!type.IsValueType && info?.ReadState == NullabilityState.Nullable))
            ? text + " | null"
            : text;
    }

    private string NotNull(Type type, NullabilityInfo? info)
    {
        var last = info?.ElementType ?? info?.GenericTypeArguments.LastOrDefault();
        return type switch
        {
            _ when type == typeof(bool) => "boolean",
            _ when Texts.Contains(type) => "string",
            { IsEnum: true } => Declare(type, name => $"export type {name} = {Values(type)}"),
            _ when type.IsPrimitive || type == typeof(decimal) => "number",
            _ when type == typeof(JsonObject) => "Record<string, unknown>",
            _ when type == typeof(Refinements) => "Refinements",
            _ when type.IsAssignableTo(typeof(ITable)) => Table(type),
            _ when type.IsAssignableTo(typeof(IComputed)) => Reference(type.GenericTypeArguments[0], last),
            _ when Globals.TryGetValue(Definition(type) ?? type, out var global) =>
                $"{global}<{Reference(type.GenericTypeArguments[0], last)}>",
            _ => _json.GetTypeInfo(type) switch
            {
                { Kind: JsonTypeInfoKind.Dictionary, ElementType: { } value } => $"Record<string, {Reference(value, last)}>",
                { Kind: JsonTypeInfoKind.Enumerable, ElementType: { } item } =>
                    Reference(item, last) is var text && text.Contains('|') ? $"({text})[]" : text + "[]",
                { Kind: JsonTypeInfoKind.Object } contract => Declare(type, name => Declaration(name, contract)),

                // Only its converter knows what it writes.
                _ => "unknown",
            },
        };
    }

    private string Declare(Type type, Func<string, string> write)
    {
        var name = NameOf(type);
        if (name is "Table" or "Record" or "Refinements" || Globals.ContainsValue(name))
        {
            throw new InvalidOperationException($"{type} would hide TypeScript's {name}. Rename it.");
        }

        if (_declared.TryAdd(name, (type, "")))
        {
            _declared[name] = (type, write(name));
        }

        return _declared[name].Type == type
            ? name
            : throw new InvalidOperationException(
                $"{type} and {_declared[name].Type} would both be {name} in TypeScript. Rename one.");
    }

    private string Values(Type type)
    {
        var values = Enum.GetValues(type).Cast<object>().Select(value => JsonSerializer.Serialize(value, type, _json)).ToList();
        return values.Count == 0 ? "number"
            : type.IsDefined(typeof(FlagsAttribute)) ? (values[0][0] == '"' ? "string" : "number")
            : string.Join(" | ", values.Distinct());
    }

    private string Declaration(string name, JsonTypeInfo contract)
    {
        if (contract.PolymorphismOptions is not { } kinds)
        {
            return $"export interface {name} {Members(contract)}";
        }

        return $"export type {name} =" + string.Concat(kinds.DerivedTypes.Select(kind =>
            (kind.DerivedType == contract.Type ? Members(contract) : Reference(kind.DerivedType, null)) is var text
            && kind.TypeDiscriminator is { } tag
                ? $"\n  | ({{ {Key(kinds.TypeDiscriminatorPropertyName)}: {Literal(tag)} }} & {text})"
                : $"\n  | {text}"));
    }

    private string Members(JsonTypeInfo contract) => "{\n" + string.Concat(contract.Properties
        .Where(member => member is { Get: not null, IsExtensionData: false }).Select(member => $"  {Member(member)}\n")) + "}";

    private string Member(JsonPropertyInfo member)
    {
        var info = member.AttributeProvider switch
        {
            PropertyInfo property => _nullability.Create(property),
            FieldInfo field => _nullability.Create(field),
            _ => null,
        };
        var text = member.CustomConverter is null ? Reference(member.PropertyType, info) : "unknown";
        var optional = Definition(member.PropertyType) == typeof(OptionalProperty<>) || member.ShouldSerialize is not null
            || _json.DefaultIgnoreCondition == JsonIgnoreCondition.WhenWritingDefault
            || (_json.DefaultIgnoreCondition == JsonIgnoreCondition.WhenWritingNull && member.IsGetNullable);
        return $"{Key(member.Name)}{(optional ? "?" : "")}: {text}";
    }

    private string Table(Type table)
    {
        var withData = table;
        while (withData is not null && Definition(withData) != typeof(HybridTable<,>))
        {
            withData = withData.BaseType;
        }

        var record = withData is null ? "Record<string, unknown>" : Reference(withData.GenericTypeArguments[1], null);
        return $"Table<{record}, \"{JsonNamingPolicy.KebabCaseLower.ConvertName(PaginationAttribute.Of(table).ToString())}\">";
    }
}
