using Microsoft.Extensions.Options;

namespace Stickle.Hosting;

internal sealed class OptionsValidation : IValidateOptions<StickleOptions>
{
    public ValidateOptionsResult Validate(string? name, StickleOptions options)
    {
        var day = TimeSpan.FromDays(1);
        (bool Holds, string Key, string Rule)[] rules =
        [
            (
                string.IsNullOrEmpty(options.TimeZone) || TimeZoneInfo.TryFindSystemTimeZoneById(options.TimeZone, out _),
                "TimeZone",
                $"an IANA name such as Europe/Paris, not '{options.TimeZone}'"),
            (
                options.SessionGap is not { } gap || (gap > TimeSpan.Zero && gap <= day),
                "SessionGap",
                "above zero and at most a day, such as 00:30:00"),
            (
                options.Requests.Ignore.All(pattern => pattern is ['/' or '*', ..]),
                "Requests:Ignore",
                "paths that start with / or *, such as /admin/*"),
            (
                options.Protocol.WriteKey?.Contains(':') != true && options.Protocol.BrowserKey?.Contains(':') != true,
                "Protocol:WriteKey and BrowserKey",
                "free of colons, which Basic authentication cannot carry"),
            (
                string.IsNullOrEmpty(options.Protocol.BrowserKey) || options.Protocol.BrowserKey != options.Protocol.WriteKey,
                "Protocol:BrowserKey",
                "other than WriteKey, because every visitor can read it"),
            (
                options.Protocol.AllowedOrigins.All(origin =>
                    origin == "*"
                    || (Uri.TryCreate(origin, UriKind.Absolute, out var uri) && uri is { Host: not "", PathAndQuery: "/" })),
                "Protocol:AllowedOrigins",
                "origins with no path, such as https://shop.example, or *"),
            (
                options.Protocol.CommitTimeout > TimeSpan.Zero && options.Protocol.CommitTimeout <= day,
                "Protocol:CommitTimeout",
                "above zero and at most a day"),
            (options.Queue.Capacity > 0, "Queue:Capacity", "at least 1"),
            (options.Queue.BatchSize > 0, "Queue:BatchSize", "at least 1"),
            (
                options.Queue.RetryFor >= TimeSpan.Zero && options.Queue.RetryFor <= day,
                "Queue:RetryFor",
                "from zero to a day, such as 00:02:00"),
            (options.Attributes.RefreshInterval >= TimeSpan.FromSeconds(1), "Attributes:RefreshInterval", "at least a second"),
            (options.Listeners.Capacity > 0, "Listeners:Capacity", "at least 1"),
            (
                options.Listeners.Timeout > TimeSpan.Zero && options.Listeners.Timeout <= day,
                "Listeners:Timeout",
                "above zero and at most a day"),
            (options.Limits.EventNames > 0, "Limits:EventNames", "at least 1"),
            (options.Limits.Paths >= 0, "Limits:Paths", "zero or more"),
            (options.Limits.FutureTime >= TimeSpan.Zero, "Limits:FutureTime", "zero or more"),
            (options.Refine.MaxCriteria is >= 1 and <= Filter.MaxConditions, "Refine:MaxCriteria", "from 1 to 200"),
            (options.Refine.MaxDepth is >= 1 and <= 15, "Refine:MaxDepth", "from 1 to 15"),
            (options.Refine.MaxBytes > 0, "Refine:MaxBytes", "at least 1"),
            (options.Refine.MaxStoredFilters >= 0, "Refine:MaxStoredFilters", "zero or more"),
            (options.Refine.CacheFor > TimeSpan.Zero, "Refine:CacheFor", "above zero"),
            (options.Retention.RawEventDays is not < 1, "Retention:RawEventDays", "at least 1, or null to keep everything"),
            (options.Retention.RollupDays is not < 1, "Retention:RollupDays", "at least 1, or null to keep everything"),
            (
                !(options.Retention.RollupDays < options.Retention.RawEventDays),
                "Retention:RollupDays",
                "at least RawEventDays, since filters read whole days from the rollups"),
            (options.Segments.ExportInterval > 0, "Segments:ExportInterval", "at least 1 minute"),
            (
                options.Segments.ExportTimeout > TimeSpan.Zero && options.Segments.ExportTimeout <= day,
                "Segments:ExportTimeout",
                "above zero and at most a day"),
            (
                !options.Segments.IgnoredQueryFilters.Intersect(options.Segments.KeptQueryFilters).Any(),
                "Segments:KeptQueryFilters",
                "free of the names in IgnoredQueryFilters"),
        ];
        return
            rules.Where(rule => !rule.Holds).Select(rule => $"Stickle:{rule.Key} must be {rule.Rule}.").ToList()
                is [_, ..] faults
            ? ValidateOptionsResult.Fail(faults)
            : ValidateOptionsResult.Success;
    }
}
