using System.Runtime.CompilerServices;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;

namespace Stickle.Hybridly;

/// <summary>
/// Serialises with the app's settings, but writes a placeholder for each computed property, since a converter cannot await.
/// </summary>
internal sealed class PropertyJson(JsonSerializerOptions settings)
{
    private static readonly string Marker = Guid.NewGuid().ToString("N");
    private static readonly ConditionalWeakTable<JsonSerializerOptions, JsonSerializerOptions> Extended = [];

    [ThreadStatic]
    private static List<IComputed>? _writing;

    private readonly List<IComputed> _computed = [];
    private readonly JsonSerializerOptions _options = Extended.GetValue(settings, Extend);

    public JsonNode? Serialize(object? value, Type type, out bool hasPlaceholders)
    {
        var (outer, before) = (_writing, _computed.Count);
        _writing = _computed;
        try
        {
            var node = JsonSerializer.SerializeToNode(value, type, _options);
            hasPlaceholders = _computed.Count > before;
            return node;
        }
        finally
        {
            _writing = outer;
        }
    }

    public IComputed? StoodForBy(JsonNode? node) =>
        node is JsonValue value && value.TryGetValue(out string? text) && text.StartsWith(Marker, StringComparison.Ordinal)
            ? _computed[int.Parse(text.AsSpan(Marker.Length), provider: null)]
            : null;

    /// <summary>The members of an object that can be written one at a time with the same result, or else null.</summary>
    public IEnumerable<JsonPropertyInfo>? MembersOf(Type type) =>
        _options.GetTypeInfo(type) is { Kind: JsonTypeInfoKind.Object, PolymorphismOptions: null, NumberHandling: null } info
        && info is { OnSerializing: null } && _options.DefaultIgnoreCondition == JsonIgnoreCondition.Never
        && info.Properties.All(member => member is { CustomConverter: null, IsExtensionData: false, NumberHandling: null })
            ? info.Properties.Where(member => member.Get is not null)
            : null;

    private static JsonSerializerOptions Extend(JsonSerializerOptions settings)
    {
        // Web settings make a node's names case-insensitive, which a dictionary's keys are not.
        var options = new JsonSerializerOptions(settings) { PropertyNameCaseInsensitive = false };
        options.Converters.Insert(0, new Placeholders());
        options.MakeReadOnly(populateMissingResolver: true);
        return options;
    }

    private sealed class Placeholders : JsonConverter<IComputed>
    {
        public override bool CanConvert(Type typeToConvert) => typeToConvert.IsAssignableTo(typeof(IComputed));

        public override IComputed Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            throw new NotSupportedException("A computed property is only ever written.");

        public override void Write(Utf8JsonWriter writer, IComputed value, JsonSerializerOptions options)
        {
            writer.WriteStringValue($"{Marker}{_writing!.Count}");
            _writing.Add(value);
        }
    }
}
