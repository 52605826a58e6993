using System.IO.Compression;
using System.Text;
using Microsoft.AspNetCore.Http;

namespace Stickle.Protocol;

/// <summary>Reads the body of a call. Clients label it in many ways, so only its first bytes say whether it is gzipped.</summary>
internal static class CallBody
{
    public static async Task<ReadOnlyMemory<byte>> ReadAsync(HttpRequest request, int maxBytes)
    {
        try
        {
            var cancellationToken = request.HttpContext.RequestAborted;
            var body = request.ContentLength > maxBytes
                ? throw TooLarge(maxBytes)
                : await ReadAsync(request.Body, maxBytes, cancellationToken);
            if (body.AsSpan() is [0x1F, 0x8B, ..])
            {
                await using var gzip = new GZipStream(new MemoryStream(body.Array!, 0, body.Count), CompressionMode.Decompress);
                body = await ReadAsync(gzip, maxBytes, cancellationToken);
            }

            return body.AsSpan().StartsWith(Encoding.UTF8.Preamble) ? body[Encoding.UTF8.Preamble.Length..] : body;
        }
        catch (InvalidDataException)
        {
            throw RefusedCall.Malformed("The body starts as gzip, but cannot be decompressed.");
        }
        catch (BadHttpRequestException error)
        {
            throw new RefusedCall(error.StatusCode, error.Message);
        }
    }

    private static RefusedCall TooLarge(int maxBytes) =>
        RefusedCall.TooLarge($"A body may have {maxBytes:N0} bytes, decompressed.");

    private static async Task<ArraySegment<byte>> ReadAsync(Stream source, int maxBytes, CancellationToken cancellationToken)
    {
        var (buffer, length) = (new byte[4096], 0);
        while (await source.ReadAsync(buffer.AsMemory(length), cancellationToken) is > 0 and var read)
        {
            if ((length += read) > maxBytes)
            {
                throw TooLarge(maxBytes);
            }

            if (length == buffer.Length)
            {
                Array.Resize(ref buffer, Math.Min(length * 2, maxBytes + 1));
            }
        }

        return new(buffer, 0, length);
    }
}
