using System.Net.Http.Headers;
using System.Security.Cryptography;
using System.Text;
using Microsoft.AspNetCore.Http;

namespace Stickle.Hosting;

/// <summary>Endpoint metadata of the tool's server: HTTP Basic authentication with any user name.</summary>
internal sealed class RequiredPassword(string password)
{
    /// <summary>Nothing slows down guesses, so the password has to outlast them.</summary>
    public const int MinLength = 12;

    private readonly byte[] _hash = SHA256.HashData(Encoding.UTF8.GetBytes(password));

    public bool IsGivenBy(HttpRequest request)
    {
        if (!AuthenticationHeaderValue.TryParse(request.Headers.Authorization, out var header)
            || !header.Scheme.Equals("Basic", StringComparison.OrdinalIgnoreCase)
            || header.Parameter is not { } encoded)
        {
            return false;
        }

        var pair = new byte[encoded.Length];
        return Convert.TryFromBase64String(encoded, pair, out var length)
            && Array.IndexOf(pair, (byte)':') is >= 0 and var colon
            && CryptographicOperations.FixedTimeEquals(SHA256.HashData(pair.AsSpan((colon + 1)..length)), _hash);
    }
}
