using Microsoft.Extensions.Options;
using Stickle.Segments.Listeners;

namespace Stickle.Segments.Live;

internal sealed class LiveOptionsValidation : IValidateOptions<StickleOptions>
{
    public ValidateOptionsResult Validate(string? name, StickleOptions options) =>
        Faults(options.Segments).Select(fault => $"Stickle:Segments:{fault}.").ToList() is [_, ..] faults
            ? ValidateOptionsResult.Fail(faults)
            : ValidateOptionsResult.Success;

    private static IEnumerable<string> Faults(StickleSegmentOptions options)
    {
        (string Key, TimeSpan Value)[] durations =
        [
            (nameof(options.PollInterval), options.PollInterval),
            (nameof(options.LiveTimeout), options.LiveTimeout),
            (nameof(options.DeliveryTimeout), options.DeliveryTimeout),
        ];
        foreach (var (key, _) in durations.Where(span => span.Value < TimeSpan.FromMilliseconds(1) || span.Value.TotalHours > 1))
        {
            yield return $"{key} must be from a millisecond to an hour, such as 00:00:10";
        }

        if (options.DeliveryAttempts < 1)
        {
            yield return "DeliveryAttempts must be at least 1";
        }

        foreach (var (key, webhook) in options.Webhooks)
        {
            if (string.IsNullOrWhiteSpace(webhook.Segment))
            {
                yield return $"Webhooks:{key}:Segment must name a segment";
            }

            if (webhook.Url is not { IsAbsoluteUri: true, Scheme: "https" or "http" })
            {
                yield return $"Webhooks:{key}:Url must be an https or http URL";
            }

            if (Webhooks.KeyOf(webhook.Secret) is null)
            {
                yield return $"Webhooks:{key}:Secret must be whsec_ and then 24 to 64 bytes in Base64";
            }
        }
    }
}
