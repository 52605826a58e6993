namespace Stickle;

/// <summary>
/// Records what subjects do. An awaited call returns once its fact is stored; inside a transaction of the scope's
/// <c>DbContext</c> it writes in that transaction and rolls back with it. Input that cannot be stored throws
/// <see cref="StickleInputException"/> from the call itself.
/// </summary>
public interface IStickleTracker
{
    /// <summary>Stores an event.</summary>
    /// <param name="subject">The entity, or <see cref="StickleSubject.Of"/> its key.</param>
    /// <param name="name">What happened. Filters match it exactly.</param>
    /// <param name="value">An amount, kept to six decimal places.</param>
    /// <param name="properties">An object, whose members are stored in snake case, or a dictionary.</param>
    /// <param name="at">When it happened; by default, now.</param>
    /// <param name="id">An event whose id this subject already has under this name is not counted again.</param>
    /// <param name="offline">It happened without the subject being present, so it makes no session.</param>
    /// <param name="cancellationToken">Stops waiting. An event that is already queued is still stored.</param>
    Task TrackAsync(
        IStickleEntity subject,
        string name,
        decimal? value = null,
        object? properties = null,
        StickleTime? at = null,
        string? id = null,
        bool offline = false,
        CancellationToken cancellationToken = default);

    /// <summary>
    /// Queues an event and returns at once. It is no part of any transaction. The arguments are those of <see
    /// cref="TrackAsync"/>.
    /// </summary>
    /// <returns>False if the queue was full, in which case the event is dropped and that is logged.</returns>
    bool Track(
        IStickleEntity subject,
        string name,
        decimal? value = null,
        object? properties = null,
        StickleTime? at = null,
        string? id = null,
        bool offline = false);

    /// <summary>Stores a request or a page view.</summary>
    /// <param name="subject">The entity, or <see cref="StickleSubject.Of"/> its key.</param>
    /// <param name="path">The path. Its query string is not stored.</param>
    /// <param name="route">The template that served it, such as <c>/orders/{id}</c>.</param>
    /// <param name="properties">An object, whose members are stored in snake case, or a dictionary.</param>
    /// <param name="at">When it happened; by default, now.</param>
    /// <param name="id">A request whose id this subject already has under this path is not counted again.</param>
    /// <param name="cancellationToken">Stops waiting. A request that is already queued is still stored.</param>
    Task TrackRequestAsync(
        IStickleEntity subject,
        string path,
        string? route = null,
        object? properties = null,
        StickleTime? at = null,
        string? id = null,
        CancellationToken cancellationToken = default);

    /// <summary>Records a value in an attribute's history. The value with the latest time is the current one.</summary>
    /// <param name="subject">The entity, or <see cref="StickleSubject.Of"/> its key.</param>
    /// <param name="name">The attribute.</param>
    /// <param name="value">Text, a number, a boolean, a date, an instant, an enum, or null to clear it.</param>
    /// <param name="at">From when it holds; by default, now.</param>
    /// <param name="cancellationToken">Stops waiting. A value that is already queued is still stored.</param>
    Task SetAttributeAsync(
        IStickleEntity subject,
        string name,
        object? value,
        StickleTime? at = null,
        CancellationToken cancellationToken = default);

    /// <summary>
    /// Waits until everything queued so far is stored, and throws if the database made that impossible. Inside a transaction
    /// it cannot wait on the queue, so it writes there what this scope has queued during the transaction.
    /// </summary>
    Task FlushAsync(CancellationToken cancellationToken = default);
}
