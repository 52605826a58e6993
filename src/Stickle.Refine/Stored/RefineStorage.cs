using Stickle.Storage;

namespace Stickle.Refine.Stored;

internal static class RefineStorage
{
    /// <summary>A session on the scope's own context, so that it joins the app's transaction and never waits for it.</summary>
    public static async Task<StorageSession> OpenSessionAsync(this RefineContext context, CancellationToken cancellationToken)
    {
        var database = context.Runtime.ContextOf(context.Services);
        await context.Runtime.Schema.ReadyAsync(database, cancellationToken);
        return await StorageSession.OpenAsync(context.Runtime.Storage, database, owner: null, cancellationToken);
    }
}
