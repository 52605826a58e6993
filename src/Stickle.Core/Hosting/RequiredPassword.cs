using System.Net;
using System.Net.Http.Headers;
using System.Net.Sockets;
using System.Security.Cryptography;
using System.Text;
using Microsoft.AspNetCore.Http;

namespace Stickle.Hosting;

/// <summary>
/// Endpoint metadata of the tool's server: HTTP Basic authentication with any user name, and a limit on each address's guesses.
/// </summary>
internal sealed class RequiredPassword(string password, TimeProvider clock)
{
    public const int MinLength = 12;
    public const int MaxGuesses = 10;

    /// <summary>Any more in one window share one allowance, so that memory is bounded.</summary>
    public const int MaxAddresses = 1000;

    private static readonly TimeSpan Window = TimeSpan.FromMinutes(1);

    private readonly byte[] _hash = SHA256.HashData(Encoding.UTF8.GetBytes(password));

    // A tab that holds an old password repeats it with every request, which is one guess.
    private readonly Dictionary<IPAddress, HashSet<string>> _guesses = [];
    private long _windowStart;

    /// <param name="request">Its address is that of the connection, since a header can say anything.</param>
    /// <param name="wait">Set if the address has no guesses left. Even the right password is then refused.</param>
    public bool IsGivenBy(HttpRequest request, out TimeSpan? wait)
    {
        wait = null;
        if (HashOfGiven(request) is not { } given)
        {
            return false;
        }

        var address = NetworkOf(request.HttpContext.Connection.RemoteIpAddress);
        lock (_guesses)
        {
            if (_guesses.Count == 0 || clock.GetElapsedTime(_windowStart) >= Window)
            {
                _guesses.Clear();
                _windowStart = clock.GetTimestamp();
            }

            address = _guesses.Count < MaxAddresses || _guesses.ContainsKey(address) ? address : IPAddress.None;
            var wrong = _guesses.GetValueOrDefault(address);
            if (wrong?.Count >= MaxGuesses)
            {
                wait = Window - clock.GetElapsedTime(_windowStart);
                return false;
            }

            if (CryptographicOperations.FixedTimeEquals(given, _hash))
            {
                return true;
            }

            (_guesses[address] = wrong ?? []).Add(Convert.ToBase64String(given));
            return false;
        }
    }

    private static byte[]? HashOfGiven(HttpRequest request)
    {
        if (!AuthenticationHeaderValue.TryParse(request.Headers.Authorization, out var header)
            || !header.Scheme.Equals("Basic", StringComparison.OrdinalIgnoreCase)
            || header.Parameter is not { } encoded)
        {
            return null;
        }

        var pair = new byte[encoded.Length];
        return Convert.TryFromBase64String(encoded, pair, out var length) && Array.IndexOf(pair, (byte)':') is >= 0 and var colon
            ? SHA256.HashData(pair.AsSpan((colon + 1)..length))
            : null;
    }

    // One machine usually has a whole /64 of IPv6.
    private static IPAddress NetworkOf(IPAddress? address) => address switch
    {
        null => IPAddress.None,
        { IsIPv4MappedToIPv6: true } => address.MapToIPv4(),
        { AddressFamily: AddressFamily.InterNetworkV6 } => new([.. address.GetAddressBytes()[..8], .. new byte[8]]),
        _ => address,
    };
}
