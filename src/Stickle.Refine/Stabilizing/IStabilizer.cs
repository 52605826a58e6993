namespace Stickle.Refine;

/// <summary>
/// Turns a filter's state into an id and back. The same state must give the same id. Add one of your own with
/// <see cref="RefineBuilder.AddStabilizer{T}"/>.
/// </summary>
public interface IStabilizer
{
    /// <summary>The name that the options and the filters choose it by.</summary>
    string Name { get; }

    /// <summary>The id of a state, which is JSON. It should be safe in a URL, and not start with a letter and a dot.</summary>
    Task<string> ToStableIdAsync(string state, CancellationToken cancellationToken);

    /// <summary>
    /// The state behind an id, or null if the id is unknown. Ids come from users, and may be other stabilizers'.
    /// </summary>
    Task<string?> FromStableIdAsync(string id, CancellationToken cancellationToken);
}
