namespace Stickle.Hosting;

/// <summary>
/// Work that a scheduler calls again and again. A job keeps what is due in the database, so it is harmless to call it
/// early, or from several instances at once.
/// </summary>
internal interface IRecurringJob
{
    string Name { get; }

    /// <summary>How often to look for work.</summary>
    TimeSpan Interval { get; }

    Task RunAsync(CancellationToken cancellationToken);
}
