using System.Text.Json;
using System.Text.Json.Serialization;

namespace Stickle.Refine.Blueprints;

internal sealed class BlueprintConverter : JsonConverter<Blueprint>
{
    public override Blueprint Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
    {
        try
        {
            return BlueprintReader.Read(JsonElement.ParseValue(ref reader));
        }
        catch (RefineException refusal)
        {
            // Model binding answers this kind with a 400.
            throw new JsonException(refusal.Message, refusal);
        }
    }

    public override void Write(Utf8JsonWriter writer, Blueprint value, JsonSerializerOptions options) =>
        JsonElement.Parse(value.ToJson()).WriteTo(writer);
}
