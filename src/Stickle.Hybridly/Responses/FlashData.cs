using System.IO.Compression;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using Microsoft.AspNetCore.DataProtection;
using Microsoft.AspNetCore.WebUtilities;

namespace Stickle.Hybridly;

/// <summary>Messages and validation errors on their way to the next view. They cross a redirect in an encrypted cookie.</summary>
internal sealed class FlashData
{
    // Browsers drop a cookie of over 4 kB, and proxies refuse a response with more than that in all its headers.
    private const int MaxCookieLength = 2800;
    private const int MaxTextLength = 500;
    private const int MaxErrors = 200;

    private readonly HttpContext _http;
    private readonly string _cookie;
    private readonly string _path;
    private Content _content;
    private bool _changed;

    private FlashData(HttpContext http)
    {
        // A group's cookie also reaches the groups below it.
        (_http, _cookie) = (http, $"hybridly.flash.{Mount.RootOf(http).Count(character => character == '/')}");

        // By the time that a redirect is sent, middleware has taken the path base back.
        _path = Mount.HomeOf(http);
        _content = Read() ?? new([], [], null);
        http.Response.OnStarting(Save);
    }

    public bool IsEmpty => _content is { Messages.Count: 0, Errors.Count: 0 };

    private ITimeLimitedDataProtector Protector =>
        _http.RequestServices.GetDataProtector("Stickle.Hybridly.Flash").ToTimeLimitedDataProtector();

    public static FlashData Of(HttpContext http)
    {
        http = http.Features.Get<ViewReader>()?.Caller ?? http;
        if (http.Features.Get<FlashData>() is not { } data)
        {
            http.Features.Set(data = new(http));
        }

        return data;
    }

    public void Add(string kind, string message) => (_content.Messages[Cut(kind)], _changed) = (Cut(message), true);

    public void AddErrors(IEnumerable<KeyValuePair<string, string[]>> errors)
    {
        var naming = HybridlyOptions.Of(_http).Json.PropertyNamingPolicy;
        (_content, _changed) = (_content with { Errors = [], Bag = _http.Request.Header(Protocol.ErrorBag) }, true);
        foreach (var (field, messages) in errors.Where(error => error.Value is [not null, ..]).Take(MaxErrors))
        {
            // Items[0].Name is items.0.name to the client.
            var names = field.Split(['.', '[', ']'], StringSplitOptions.RemoveEmptyEntries).SkipWhile(name => name == "$");
            _content.Errors.TryAdd(
                Cut(string.Join('.', names.Select(name => naming?.ConvertName(name) ?? name))), Cut(messages[0]));
        }
    }

    public void MoveTo(JsonObject properties, bool isPartial)
    {
        var errors = JsonSerializer.SerializeToNode(_content.Errors);
        properties["errors"] = _content is { Bag: { } bag, Errors.Count: > 0 } ? new JsonObject { [bag] = errors } : errors;

        // The reload for deferred properties must not take a message away.
        if (_content.Messages.Count > 0 || (!isPartial && !properties.ContainsKey("flash")))
        {
            properties["flash"] = JsonSerializer.SerializeToNode(_content.Messages);
        }

        (_content, _changed) = (new([], [], null), true);
    }

    private static string Cut(string text) => text.Length <= MaxTextLength
        ? text
        : text[..(MaxTextLength - (char.IsHighSurrogate(text[MaxTextLength - 2]) ? 2 : 1))] + "…";

    private Task Save()
    {
        var options = new CookieOptions
        {
            Path = _path,
            HttpOnly = true,
            SameSite = SameSiteMode.Lax,
            Secure = _http.Request.IsHttps,
            IsEssential = true,
        };
        if (_changed && !IsEmpty)
        {
            _http.Response.Cookies.Append(_cookie, Write(), options);
        }
        else if (_changed && _http.Request.Cookies.ContainsKey(_cookie))
        {
            _http.Response.Cookies.Delete(_cookie, options);
        }

        return Task.CompletedTask;
    }

    /// <summary>Leaves out the last errors, and then the last messages, until the rest fits.</summary>
    private string Write()
    {
        while (true)
        {
            using var packed = new MemoryStream();
            using (var deflate = new DeflateStream(packed, CompressionLevel.Optimal))
            {
                deflate.Write(Encoding.UTF8.GetBytes(JsonSerializer.Serialize(_content)));
            }

            var text = WebEncoders.Base64UrlEncode(Protector.Protect(packed.ToArray(), TimeSpan.FromMinutes(5)));
            var entries = _content.Errors.Count > 1 || _content.Messages.Count == 0 ? _content.Errors : _content.Messages;
            if (text.Length <= MaxCookieLength || entries.Count == 0)
            {
                return text;
            }

            entries.Keys.Skip(entries.Count * 3 / 4).ToList().ForEach(key => entries.Remove(key));
        }
    }

    private Content? Read()
    {
        if (_http.Request.Cookies[_cookie] is not { Length: > 0 } text)
        {
            return null;
        }

        try
        {
            var packed = Protector.Unprotect(WebEncoders.Base64UrlDecode(text));
            using var json = new DeflateStream(new MemoryStream(packed), CompressionMode.Decompress);
            return JsonSerializer.Deserialize<Content>(json);
        }
        catch (Exception error) when (error is CryptographicException or FormatException)
        {
            return null;
        }
    }

    private sealed record Content(Dictionary<string, string> Messages, Dictionary<string, string> Errors, string? Bag);
}
