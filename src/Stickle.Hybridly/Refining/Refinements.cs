using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;

namespace Stickle.Hybridly;

/// <summary>The declared filters and sorts and their state, in the shape of the client's <c>Refinements</c>.</summary>
[JsonConverter(typeof(Writer))]
public sealed class Refinements
{
    internal Refinements(JsonObject json) => Json = json;

    internal JsonObject Json { get; }

    internal sealed class Writer : JsonConverter<Refinements>
    {
        public override Refinements Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            new(JsonNode.Parse(ref reader)!.AsObject());

        public override void Write(Utf8JsonWriter writer, Refinements value, JsonSerializerOptions options) =>
            value.Json.WriteTo(writer);
    }
}
