using Stickle.Refine.Stored;

namespace Stickle.Refine.Stabilizing;

internal sealed class DatabaseStabilizer(RefineContext context) : StoringStabilizer(Stabilizers.Database, "d.")
{
    protected override async Task StoreAsync(string id, string state, CancellationToken cancellationToken)
    {
        await using var session = await context.OpenSessionAsync(cancellationToken);
        await session.ExecuteAsync(
            $"""
            INSERT INTO {session.Tables.FilterStates} (id, state, created_at) VALUES ({id}, {state}, {context.Runtime.Now})
            ON CONFLICT DO NOTHING
            """,
            cancellationToken);
    }

    protected override async Task<string?> LoadAsync(string id, CancellationToken cancellationToken)
    {
        await using var session = await context.OpenSessionAsync(cancellationToken);
        var states = await session.QueryAsync(
            $"SELECT state FROM {session.Tables.FilterStates} WHERE id = {id}",
            row => row.GetString(0),
            cancellationToken);
        return states.SingleOrDefault();
    }
}
