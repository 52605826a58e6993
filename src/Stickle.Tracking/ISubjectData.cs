namespace Stickle;

/// <summary>Everything that Stickle holds about one subject, for a person's request to see it or to be forgotten.</summary>
public interface ISubjectData
{
    /// <summary>
    /// Deletes the subject's facts, rollups, segment membership and history, and its merged anonymous ids. No listener is
    /// called, and the app's own row is left alone. A hashed tombstone stays, so later facts about the subject are ignored
    /// and no segment takes it in. It commits by itself, and is safe to repeat.
    /// </summary>
    /// <exception cref="InvalidOperationException">The scope's <c>DbContext</c> has a transaction open.</exception>
    Task EraseAsync(IStickleEntity subject, CancellationToken cancellationToken = default);

    /// <summary>Lets an erased subject be tracked again. Nothing that was deleted comes back.</summary>
    /// <returns>Whether it had been erased.</returns>
    /// <exception cref="InvalidOperationException">The scope's <c>DbContext</c> has a transaction open.</exception>
    Task<bool> LiftErasureAsync(IStickleEntity subject, CancellationToken cancellationToken = default);

    /// <summary>Writes everything stored about the subject as one JSON object in UTF-8, and leaves the stream open.</summary>
    Task ExportAsync(IStickleEntity subject, Stream destination, CancellationToken cancellationToken = default);
}
