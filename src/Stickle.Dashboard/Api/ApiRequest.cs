using System.Globalization;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using Stickle.Dashboard.Pages;
using Stickle.Facts;

namespace Stickle.Dashboard.Api;

/// <summary>Reads the parameters and the body of a call.</summary>
internal static class ApiRequest
{
    public const int UsualLimit = 100;
    public const int MaxLimit = 1000;

    private const int MaxBodyBytes = 4 << 20;

    /// <summary>The API's own, so that the app's settings do not change its form.</summary>
    public static JsonSerializerOptions Json { get; } = new(JsonSerializerDefaults.Web)
    {
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.CamelCase) },
        UnmappedMemberHandling = JsonUnmappedMemberHandling.Disallow,
        AllowDuplicateProperties = false,
        MaxDepth = 256,
        TypeInfoResolver = new DefaultJsonTypeInfoResolver(),
    };

    public static int Limit(this HttpContext http) => http.Parameter("limit") is not { } text
        ? UsualLimit
        : Limit(int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var limit) ? limit : 0, MaxLimit);

    public static int Limit(int limit, int max) =>
        limit >= 1 && limit <= max ? limit : throw new StickleInputException($"'limit' is a whole number from 1 to {max}.");

    public static DateOnly? Day(this HttpContext http, string name) => http.Parameter(name) is not { } text ? null
        : DateOnly.TryParseExact(text, "yyyy-MM-dd", CultureInfo.InvariantCulture, DateTimeStyles.None, out var day)
            && day.Year >= 1900
            ? day
            : throw new StickleInputException($"'{name}' is a day such as 2026-03-31, not {StoredText.Quote(text)}.");

    public static Filter? ToFilter(this JsonElement? json) => json is { } given ? Filter.FromJson(given.GetRawText()) : null;

    public static async Task<T> BodyAsync<T>(this HttpContext http)
    {
        // A page on another site can post a form or plain text, but not JSON.
        if (!http.Request.HasJsonContentType())
        {
            throw new BadHttpRequestException("Send the body as application/json.", StatusCodes.Status415UnsupportedMediaType);
        }

        using var body = new MemoryStream();
        var block = new byte[16 * 1024];
        while (Math.Max(body.Length, http.Request.ContentLength ?? 0) <= MaxBodyBytes)
        {
            if (await http.Request.Body.ReadAsync(block, http.RequestAborted) is not (> 0 and var count))
            {
                body.Position = 0;
                return Parse<T>(body);
            }

            body.Write(block, 0, count);
        }

        throw new BadHttpRequestException($"The body may take {MaxBodyBytes} bytes.", StatusCodes.Status413PayloadTooLarge);
    }

    private static T Parse<T>(MemoryStream body)
    {
        try
        {
            return System.Text.Unicode.Utf8.IsValid(body.GetBuffer().AsSpan(0, (int)body.Length))
                ? JsonSerializer.Deserialize<T>(body, Json) ?? throw new JsonException()
                : throw new StickleInputException("The body is not UTF-8.");
        }
        catch (JsonException error)
        {
            var keys = string.Join(", ", Json.GetTypeInfo(typeof(T)).Properties.Select(property => property.Name));
            throw new StickleInputException(
                $"The body is not valid at {StoredText.Quote(error.Path ?? "$")}. It is a JSON object that may have: {keys}.",
                error);
        }
    }
}
