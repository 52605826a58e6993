using System.Buffers;
using System.Net;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using Microsoft.AspNetCore.WebUtilities;
using Stickle.Facts;

namespace Stickle.Requests;

/// <summary>What is known of a request besides its path. Only what the options allow becomes its properties.</summary>
internal readonly record struct RequestDetails(string? Query, string? Referrer, IPAddress? Address)
{
    // Escaping can make a character six, and all the fields together must still fit in an event's properties.
    private const int MaxUrlLength = 1_000;
    private const int MaxFieldLength = 200;

    private static readonly string[] Campaign = ["utm_source", "utm_medium", "utm_campaign", "utm_term", "utm_content"];
    private static readonly JsonWriterOptions Format = new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    public string? Method { get; init; }

    public int? Status { get; init; }

    /// <summary>A URL with no fragment, no password and, unless it is asked for, no query.</summary>
    public static string SafeUrl(string url, StickleRequestOptions options)
    {
        var bare = url.AsSpan().IndexOfAny(options.StoreQueryString ? "#" : "?#") is >= 0 and var end ? url[..end] : url;
        return bare.Contains('@') && Uri.TryCreate(bare, UriKind.Absolute, out var parsed) && parsed.UserInfo.Length > 0
            ? parsed.GetComponents(UriComponents.HttpRequestUrl, UriFormat.UriEscaped)
            : bare;
    }

    /// <summary>A JSON object within the limits of <see cref="EventProperties"/>.</summary>
    public string ToJson(StickleRequestOptions options)
    {
        var buffer = new ArrayBufferWriter<byte>();
        using (var json = new Utf8JsonWriter(buffer, Format))
        {
            json.WriteStartObject();
            Write(json, "method", Method, MaxFieldLength);
            if (Status is { } status)
            {
                json.WriteNumber("status", status);
            }

            Write(json, "referrer", Referrer is null ? null : SafeUrl(Referrer, options), MaxUrlLength);
            if (Query?.Contains("utm_", StringComparison.OrdinalIgnoreCase) == true)
            {
                var fields = QueryHelpers.ParseQuery(Query);
                foreach (var name in Campaign)
                {
                    Write(json, name, fields.GetValueOrDefault(name).FirstOrDefault(), MaxFieldLength);
                }
            }

            Write(json, "query", options.StoreQueryString ? Query?.TrimStart('?') : null, MaxUrlLength);
            Write(json, "ip", options.StoreIpAddress ? Address?.ToString() : null, MaxFieldLength);
            json.WriteEndObject();
        }

        return Encoding.UTF8.GetString(buffer.WrittenSpan);
    }

    private static void Write(Utf8JsonWriter json, string name, string? value, int limit)
    {
        if (!string.IsNullOrEmpty(value))
        {
            json.WriteString(name, StoredText.Clean(value.Length > limit ? value[..limit] : value));
        }
    }
}
