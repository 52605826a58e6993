namespace Stickle.Protocol;

/// <summary>A route under <c>/v1</c>.</summary>
/// <param name="Name">The last part of its path.</param>
/// <param name="Type">The type of its one message, or null if it takes a batch.</param>
/// <param name="IsForBrowsers">Whether it takes the public key.</param>
internal sealed record ProtocolRoute(string Name, string? Type, bool IsForBrowsers)
{
    public static IReadOnlyList<ProtocolRoute> All { get; } =
    [
        .. new[] { "batch", "track", "identify", "page", "screen", "group", "alias" }.SelectMany(name => new ProtocolRoute[]
        {
            new(name, name == "batch" ? null : name, IsForBrowsers: false),
            new(name[..1], name == "batch" ? null : name, IsForBrowsers: true),
        }),

        // The name that the Ruby, Java and Android SDKs use for a batch.
        new("import", Type: null, IsForBrowsers: false),
    ];
}
