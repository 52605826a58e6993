namespace Stickle;

/// <summary>Settings of the routes that take Segment's tracking protocol.</summary>
public sealed class StickleProtocolOptions
{
    /// <summary>The secret key of the server routes, which are closed without one.</summary>
    public string? WriteKey { get; set; }

    /// <summary>
    /// The public key of the browser routes, which are closed without one. Whoever has it can write as any user.
    /// </summary>
    public string? BrowserKey { get; set; }

    /// <summary>
    /// The origins whose pages may call these routes, such as <c>https://shop.example</c>, or <c>*</c> for all.
    /// </summary>
    public IList<string> AllowedOrigins { get; } = [];

    /// <summary>
    /// The model that takes the traits of a <c>group</c> call. Unset, it is <c>company</c>, or the only model that users belong
    /// to.
    /// </summary>
    public string? GroupModel { get; set; }

    /// <summary>How long a call waits for its commit before it is answered with 503. SDKs wait about ten seconds.</summary>
    public TimeSpan CommitTimeout { get; set; } = TimeSpan.FromSeconds(8);
}
