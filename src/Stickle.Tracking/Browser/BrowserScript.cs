using System.IO.Compression;
using System.Security.Cryptography;
using Microsoft.AspNetCore.Http;
using Microsoft.Net.Http.Headers;

namespace Stickle.Browser;

/// <summary>Serves the embedded script.</summary>
internal static class BrowserScript
{
    private static readonly byte[] Plain = Read();
    private static readonly byte[] Gzipped = Compress(Plain);
    private static readonly EntityTagHeaderValue Tag = new($"\"{Convert.ToHexStringLower(SHA256.HashData(Plain))[..16]}\"", true);

    public static Task ServeAsync(HttpContext context)
    {
        var gzip = context.Request.GetTypedHeaders().AcceptEncoding.Any(coding => coding.Value == "gzip" && coding.Quality != 0);
        var headers = context.Response.Headers;
        (headers.CacheControl, headers.Vary, headers.XContentTypeOptions) = ("max-age=3600", "Accept-Encoding", "nosniff");
        if (gzip)
        {
            headers.ContentEncoding = "gzip";
        }

        return Results.Bytes(gzip ? Gzipped : Plain, "text/javascript; charset=utf-8", entityTag: Tag).ExecuteAsync(context);
    }

    private static byte[] Read()
    {
        using var resource = typeof(BrowserScript).Assembly.GetManifestResourceStream("stickle.js")!;
        var bytes = new byte[resource.Length];
        resource.ReadExactly(bytes);
        return bytes;
    }

    private static byte[] Compress(byte[] bytes)
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.SmallestSize))
        {
            gzip.Write(bytes);
        }

        return packed.ToArray();
    }
}
