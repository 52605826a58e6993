using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization.Metadata;
using Microsoft.AspNetCore.Routing.Patterns;

namespace Stickle.Dashboard.Api;

/// <summary>
/// Describes the operations in OpenAPI 3.1. ASP.NET Core's generator would bind every app to one version of its packages, and
/// describe the API with the app's JSON settings.
/// </summary>
internal sealed class OpenApiDocument
{
    private readonly JsonObject _schemas = [];

    public static JsonObject Of(IEnumerable<Operation> operations, string root)
    {
        var document = new OpenApiDocument();
        var paths = Members(operations.GroupBy(operation => operation.Path).Select(path => (path.Key, (JsonNode)Members(
            path.Select(operation => (operation.Method.ToLowerInvariant(), (JsonNode)document.Describe(operation)))))));
        return new()
        {
            ["openapi"] = "3.1.1",
            ["info"] = new JsonObject { ["title"] = "Stickle", ["version"] = "1" },
            ["servers"] = new JsonArray(new JsonObject { ["url"] = root }),
            ["paths"] = paths,
            ["components"] = new JsonObject { ["schemas"] = document._schemas },
        };
    }

    private static JsonObject Members(IEnumerable<(string Name, JsonNode Value)> members) =>
        new(members.Select(member => KeyValuePair.Create(member.Name, (JsonNode?)member.Value)));

    private static JsonObject Plain(string type, string? format = null) =>
        format is null ? new() { ["type"] = type } : new() { ["type"] = type, ["format"] = format };

    private static JsonObject Parameter(string name, string place, JsonObject schema, string description) => new()
    {
        ["name"] = name,
        ["in"] = place,
        ["required"] = place == "path",
        ["description"] = description,
        ["schema"] = schema,
    };

    private static JsonObject QueryParameter(string name) => name switch
    {
        "cursor" => Parameter(name, "query", Plain("string"), "The 'next' of the page before."),
        "limit" =>
            Parameter(name, "query", Plain("integer"), $"Up to {ApiRequest.MaxLimit}; by default {ApiRequest.UsualLimit}."),
        "from" => Parameter(name, "query", Plain("string", "date"), "The first day; by default the range has 30 days."),
        "to" => Parameter(name, "query", Plain("string", "date"), "The last day; by default today."),
        "attribute" => Parameter(
            name, "query", new() { ["type"] = "array", ["items"] = Plain("string") }, "Which to aggregate; by default all."),
        _ => throw new ArgumentOutOfRangeException(nameof(name), name, "It has no description."),
    };

    private JsonObject Describe(Operation operation)
    {
        var inPath = RoutePatternFactory.Parse(operation.Path).Parameters.Select(parameter =>
            Parameter(parameter.Name, "path", Plain("string"), parameter.Name == "key" ? "The key, as text." : "Its name."));
        var described = new JsonObject
        {
            ["operationId"] = operation.Id,
            ["summary"] = operation.Summary,
            ["parameters"] = new JsonArray([.. inPath, .. operation.Query.Select(QueryParameter)]),
            ["responses"] = new JsonObject
            {
                [operation.Result is null ? "204" : operation.Status.ToString(CultureInfo.InvariantCulture)] =
                    Content("Done.", operation.Result, "application/json"),
                ["default"] = Content("A problem, as in RFC 9457.", typeof(Problem), "application/problem+json"),
            },
        };
        if (operation.Body is { } body)
        {
            described["requestBody"] = Content("Filters are in Stickle's filter JSON.", body, "application/json", isSent: false);
            described["requestBody"]!["required"] = true;
        }

        return described;
    }

    private JsonObject Content(string description, Type? type, string media, bool isSent = true) => type is null
        ? new() { ["description"] = description }
        : new()
        {
            ["description"] = description,
            ["content"] = new JsonObject { [media] = new JsonObject { ["schema"] = Schema(type, isSent) } },
        };

    private JsonObject Schema(Type declared, bool isSent)
    {
        var type = Nullable.GetUnderlyingType(declared) ?? declared;
        return ApiRequest.Json.GetTypeInfo(type) switch
        {
            _ when type == typeof(object) => [],
            _ when type == typeof(JsonElement) => Plain("object"),
            _ when type == typeof(string) => Plain("string"),
            _ when type == typeof(bool) => Plain("boolean"),
            _ when type == typeof(int) || type == typeof(long) => Plain("integer", type == typeof(int) ? "int32" : "int64"),
            _ when type == typeof(decimal) => Plain("number", "decimal"),
            _ when type == typeof(DateOnly) => Plain("string", "date"),
            _ when type == typeof(DateTimeOffset) => Plain("string", "date-time"),
            _ when type.IsEnum => new()
            {
                ["type"] = "string",
                ["enum"] = JsonSerializer.SerializeToNode(Enum.GetValues(type), ApiRequest.Json),
            },
            { Kind: JsonTypeInfoKind.Enumerable, ElementType: { } item } =>
                new() { ["type"] = "array", ["items"] = Schema(item, isSent) },
            { Kind: JsonTypeInfoKind.Dictionary, ElementType: { } value } =>
                new() { ["type"] = "object", ["additionalProperties"] = Schema(value, isSent) },
            var record => Reference(record, isSent),
        };
    }

    // An answer has all of its members, and a request only those that it needs.
    private JsonObject Reference(JsonTypeInfo record, bool isSent)
    {
        var name = string.Concat(record.Type.GenericTypeArguments.Select(item => item.Name)) + record.Type.Name.Split('`')[0];
        if (Plain("object") is var schema && _schemas.TryAdd(name, schema))
        {
            schema["properties"] =
                Members(record.Properties.Select(property => (property.Name, (JsonNode)Member(property, isSent))));
            schema["required"] =
                new JsonArray([.. record.Properties.Where(_ => isSent).Select(property => (JsonNode)property.Name)]);
        }

        return new() { ["$ref"] = $"#/components/schemas/{name}" };
    }

    private JsonObject Member(JsonPropertyInfo property, bool isSent)
    {
        var schema = Schema(property.PropertyType, isSent);
        if (property.IsGetNullable && schema["type"] is { } type)
        {
            schema["type"] = new JsonArray(type.DeepClone(), "null");
        }

        return property.IsGetNullable && schema.ContainsKey("$ref") ? new()
        {
            ["oneOf"] =
            new JsonArray(schema, Plain("null"))
        } : schema;
    }

    private sealed record Problem(string Type, string Title, int Status, string Detail);
}
