namespace Stickle;

/// <summary>Reads attributes, and brings those that come from the app's rows up to date.</summary>
public interface IStickleAttributes
{
    /// <summary>
    /// An attribute's value, or null if it has none. Inside a transaction of the scope's <c>DbContext</c> it sees what that
    /// transaction has written.
    /// </summary>
    /// <param name="subject">The entity, or <see cref="StickleSubject.Of"/> its key.</param>
    /// <param name="name">The attribute.</param>
    /// <param name="asOf">An instant, or a day for the value at its end. By default, the value that filters see.</param>
    /// <param name="cancellationToken">Stops the query.</param>
    /// <exception cref="StickleInputException">Retention has dropped the history of that time.</exception>
    Task<StickleValue?> GetAsync(
        IStickleEntity subject, string name, StickleTime? asOf = null, CancellationToken cancellationToken = default);

    /// <summary>Refreshes every tracked and computed attribute now, as the schedule does. It commits by itself.</summary>
    /// <exception cref="InvalidOperationException">
    /// A transaction is open, or an attribute could not be refreshed, in which case the others were.
    /// </exception>
    Task RefreshAsync(CancellationToken cancellationToken = default);
}
