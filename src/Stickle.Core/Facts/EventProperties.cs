using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.RegularExpressions;

namespace Stickle.Facts;

/// <summary>Turns an event's properties into JSON that both databases accept.</summary>
internal static partial class EventProperties
{
    public const int MaxLength = 32_768;
    public const int MaxDepth = 16;

    private static readonly JsonSerializerOptions Options = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
        NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
        MaxDepth = MaxDepth + 1,
        Converters = { new JsonStringEnumConverter() },
    };

    /// <summary>
    /// Members of a class are named in snake case, as attributes are. Keys of a dictionary or of JSON stay as written.
    /// </summary>
    public static string? Serialize(object? properties) => properties switch
    {
        null or JsonElement { ValueKind: JsonValueKind.Null or JsonValueKind.Undefined } => null,
        JsonElement json => FromJson(json.GetRawText()),
        _ => FromJson(Write(properties)),
    };

    /// <summary>Checks and cleans the text of a JSON object.</summary>
    public static string FromJson(string json)
    {
        if (json.Length > MaxLength)
        {
            throw new StickleInputException(
                $"An event's properties may have {MaxLength} characters as JSON; these have {json.Length}.")
            {
                Reason = Operations.RejectReason.TooLarge,
            };
        }

        json = CleanEscapes(StoredText.Clean(json));
        try
        {
            using var document = Parse(ref json);
            PortableJson.CheckNumbers(document.RootElement);
            return document.RootElement.ValueKind == JsonValueKind.Object ? json : throw new StickleInputException(
                $"An event's properties must be an object or a dictionary, not {StoredText.Quote(json)}.");
        }
        catch (JsonException error)
        {
            throw new StickleInputException(
                $"An event's properties must be JSON at most {MaxDepth} levels deep. {error.Message}",
                error);
        }
    }

    public static JsonElement ToElement(object value) => JsonElement.Parse(Write(value));

    /// <summary>
    /// Replaces the escapes of NUL and of lone surrogates in JSON text, which PostgreSQL's <c>jsonb</c> refuses.
    /// </summary>
    public static string CleanEscapes(string json) =>
        Escape().Replace(json, static escape => escape.Groups["bad"].Success ? @"\uFFFD" : escape.Value);

    // The parser finds a repeated key faster than a walk would, and any other fault is raised again by the second reading.
    private static JsonDocument Parse(ref string json)
    {
        try
        {
            return JsonDocument.Parse(json, new() { MaxDepth = MaxDepth, AllowDuplicateProperties = false });
        }
        catch (JsonException)
        {
            json = Write(PortableJson.WithoutRepeats(JsonElement.Parse(json, new() { MaxDepth = MaxDepth }))!);
            return JsonDocument.Parse(json);
        }
    }

    private static string Write(object value)
    {
        try
        {
            return JsonSerializer.Serialize(value, Options);
        }
        catch (Exception error) when (error is JsonException or NotSupportedException or InvalidOperationException)
        {
            throw new StickleInputException(
                $"A {value.GetType().Name} cannot be stored as JSON at most {MaxDepth} levels deep. {error.Message}", error);
        }
    }

    [GeneratedRegex(@"\\\\|\\u[dD][89abAB]..\\u[dD][c-fC-F]..|(?<bad>\\u0000|\\u[dD][89a-fA-F]..)")]
    private static partial Regex Escape();
}
