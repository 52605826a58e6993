using System.IO.Compression;
using System.Reflection;
using System.Security.Cryptography;
using Microsoft.AspNetCore.Http;
using Microsoft.Net.Http.Headers;

namespace Stickle.Hosting;

/// <summary>Serves a script that is embedded in an assembly.</summary>
internal sealed class EmbeddedScript
{
    private readonly byte[] _plain;
    private readonly byte[] _gzipped;
    private readonly EntityTagHeaderValue _tag;

    public EmbeddedScript(Assembly assembly, string name)
    {
        _plain = Read(assembly, name);
        _gzipped = Compress(_plain);
        _tag = new($"\"{Convert.ToHexStringLower(SHA256.HashData(_plain))[..16]}\"", true);
    }

    public Task ServeAsync(HttpContext context)
    {
        var gzip = context.Request.GetTypedHeaders().AcceptEncoding.Any(coding => coding.Value == "gzip" && coding.Quality != 0);
        var headers = context.Response.Headers;
        (headers.CacheControl, headers.Vary, headers.XContentTypeOptions) = ("max-age=3600", "Accept-Encoding", "nosniff");
        if (gzip)
        {
            headers.ContentEncoding = "gzip";
        }

        return Results.Bytes(gzip ? _gzipped : _plain, "text/javascript; charset=utf-8", entityTag: _tag).ExecuteAsync(context);
    }

    private static byte[] Read(Assembly assembly, string name)
    {
        using var resource = assembly.GetManifestResourceStream(name)!;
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
