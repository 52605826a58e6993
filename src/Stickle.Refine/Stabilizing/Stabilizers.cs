namespace Stickle.Refine;

/// <summary>The names of the stabilizers that come with Stickle.</summary>
public static class Stabilizers
{
    /// <summary>The id is the state itself, compressed. Nothing is stored.</summary>
    public const string UrlEncoded = "UrlEncoded";

    /// <summary>The state is stored in the database, and the id is a short hash of it.</summary>
    public const string Database = "Database";

    /// <summary><see cref="UrlEncoded"/> until the id would pass 2,000 characters, and then <see cref="Database"/>.</summary>
    public const string Hybrid = "Hybrid";

    /// <summary>The state is in the app's distributed cache, for as long as that keeps it.</summary>
    public const string Cache = "Cache";

    /// <summary>The state is in the viewer's session, so the id works for them alone.</summary>
    public const string Session = "Session";
}
