namespace Stickle.Hybridly;

/// <summary>What a handler or a middleware can ask and say about the current request.</summary>
public static class HybridHttp
{
    private static readonly object SharedKey = new();

    /// <summary>Whether Hybridly's client made the request, as opposed to the browser's address bar.</summary>
    public static bool IsHybrid(this HttpRequest request) => request.Headers.ContainsKey(Protocol.Hybrid);

    /// <summary>The path base and the prefix of the request's group, with no slash at the end.</summary>
    public static string HybridRoot(this HttpContext http) => Mount.RootOf(http);

    /// <summary>Gives the next view, after any redirects, the property <c>flash.{kind}</c>.</summary>
    public static void Flash(this HttpContext http, string kind, string message) => FlashData.Of(http).Add(kind, message);

    /// <summary>Adds an object's members to the properties of this request's view.</summary>
    public static void Share(this HttpContext http, object properties) =>
        http.Items[SharedKey] = (object[])[.. http.Shared(), properties];

    internal static object[] Shared(this HttpContext http) =>
        http.Items.TryGetValue(SharedKey, out var shared) ? (object[])shared! : [];
}
