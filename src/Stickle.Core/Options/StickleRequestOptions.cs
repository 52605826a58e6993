namespace Stickle;

/// <summary>Settings of what <c>UseStickle</c> and the browser script record, and for whom.</summary>
public sealed class StickleRequestOptions
{
    /// <summary>
    /// The model of the people who sign in. Unset, it is the only model, the one named <c>user</c> or <c>…_user</c>, or the only
    /// one that no other model belongs to.
    /// </summary>
    public string? UserModel { get; set; }

    /// <summary>
    /// The authentication schemes that sign users in. Unset, they are the app's default scheme and those of ASP.NET Core
    /// Identity.
    /// </summary>
    public IList<string> Schemes { get; } = [];

    /// <summary>Paths to leave out, in any letter case, where <c>*</c> stands for any text: <c>/admin/*</c>.</summary>
    public IList<string> Ignore { get; } = [];

    /// <summary>Whether crawlers, link previews and uptime monitors are left out.</summary>
    public bool IgnoreBots { get; set; } = true;

    /// <summary>Whether query strings are stored, the referrer's too. They can hold tokens.</summary>
    public bool StoreQueryString { get; set; }

    /// <summary>Whether the client's IP address is stored.</summary>
    public bool StoreIpAddress { get; set; }

    /// <summary>
    /// Whether visitors who are not signed in get a cookie, under which their history is kept until they sign in.
    /// </summary>
    public bool TrackAnonymous { get; set; }
}
