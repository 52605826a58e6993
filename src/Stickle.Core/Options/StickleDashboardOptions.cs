namespace Stickle;

/// <summary>Settings of the dashboard and its API. Who may look is said on <c>MapStickle()</c>.</summary>
public sealed class StickleDashboardOptions
{
    /// <summary>
    /// The name of an authorisation policy that a viewer must also meet to change anything. Unset, every viewer may.
    /// </summary>
    public string? ChangePolicy { get; set; }

    /// <summary>The password that <c>dotnet stickle serve</c> asks for. It has no effect on an app's own server.</summary>
    public string? Password { get; set; }

    /// <summary>A line of text above every page, such as "This is staging".</summary>
    public string? Notice { get; set; }
}
