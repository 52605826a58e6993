using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using Stickle.Hosting;
using Stickle.Segments.Definitions;
using Stickle.Segments.Outbox;

namespace Stickle.Segments.Listeners;

/// <summary>The webhooks of the configuration, which is the only place that a URL can come from.</summary>
internal sealed class Webhooks : ISegmentListenerSource, IDisposable
{
    // A redirect would send the signed body to a URL that no one configured.
    private readonly HttpClient _client = new(
        new SocketsHttpHandler
        {
            AllowAutoRedirect = false,
            UseCookies = false,
            PooledConnectionLifetime = TimeSpan.FromMinutes(2),
        })
    {
        Timeout = Timeout.InfiniteTimeSpan,
    };

    public Webhooks(StickleRuntime runtime) => Listeners =
    [
        .. runtime.Options.Segments.Webhooks.Select(named => new Webhook(
            $"webhook:{named.Key}",
            named.Value,
            string.IsNullOrEmpty(named.Value.Model) ? null : runtime.Models.Named(named.Value.Model).Id,
            _client)),
    ];

    public IReadOnlyList<ISegmentListener> Listeners { get; }

    /// <summary>The bytes of a secret, or null if it is not one.</summary>
    public static byte[]? KeyOf(string? secret)
    {
        var key = new byte[64];
        var text = secret?.StartsWith("whsec_", StringComparison.Ordinal) == true ? secret["whsec_".Length..] : secret;
        return Convert.TryFromBase64String(text ?? "", key, out var length) && length >= 24 ? key[..length] : null;
    }

    public void Dispose() => _client.Dispose();

    private sealed class Webhook(string name, StickleWebhookOptions options, int? model, HttpClient client) : ISegmentListener
    {
        public string Name => name;

        public bool Wants(SegmentRow segment, bool entered) =>
            (options.Segment == segment.Info.Name || options.Segment == segment.Info.Key)
            && (model ?? segment.Model) == segment.Model;

        public async Task DeliverAsync(Delivery delivery, CancellationToken cancellationToken)
        {
            var key = Convert.ToString(delivery.Model.EntityKeyOf(delivery.Subject), CultureInfo.InvariantCulture);
            var body = JsonSerializer.Serialize(new
            {
                type = delivery.Entered ? "segment.entered" : "segment.exited",
                timestamp = delivery.At.ToString(),
                data = new { model = delivery.Model.Name, segment = delivery.SegmentName, key },
            });

            // The receiver compares this with its own clock, so it is the real time of the attempt.
            var sent = TimeProvider.System.GetUtcNow().ToUnixTimeSeconds().ToString(CultureInfo.InvariantCulture);
            var signature = HMACSHA256.HashData(KeyOf(options.Secret)!, Encoding.UTF8.GetBytes($"{delivery.Id}.{sent}.{body}"));
            using var request = new HttpRequestMessage(HttpMethod.Post, options.Url)
            {
                Content = new StringContent(body, Encoding.UTF8, "application/json"),
                Headers =
                {
                    { "webhook-id", delivery.Id.ToString() },
                    { "webhook-timestamp", sent },
                    { "webhook-signature", $"v1,{Convert.ToBase64String(signature)}" },
                },
            };
            using var response = await client.SendAsync(request, HttpCompletionOption.ResponseHeadersRead, cancellationToken);
            response.EnsureSuccessStatusCode();
        }
    }
}
