using Microsoft.AspNetCore.Http;
using Stickle.Hosting;

namespace Stickle.Browser;

internal static class BrowserScript
{
    private static readonly EmbeddedScript Script = new(typeof(BrowserScript).Assembly, "stickle.js");

    public static Task ServeAsync(HttpContext context) => Script.ServeAsync(context);
}
