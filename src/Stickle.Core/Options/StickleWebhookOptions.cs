namespace Stickle;

/// <summary>A URL that is sent one segment's entries and exits, signed as Standard Webhooks specifies.</summary>
public sealed class StickleWebhookOptions
{
    /// <summary>The segment's class name or saved name.</summary>
    public string Segment { get; set; } = "";

    /// <summary>The segment's model, where two have a segment of that name.</summary>
    public string? Model { get; set; }

    /// <summary>Where to post.</summary>
    public Uri? Url { get; set; }

    /// <summary>The signing key: <c>whsec_</c> and then 24 to 64 bytes in Base64.</summary>
    public string Secret { get; set; } = "";
}
