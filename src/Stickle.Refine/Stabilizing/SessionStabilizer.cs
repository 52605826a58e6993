using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;

namespace Stickle.Refine.Stabilizing;

internal sealed class SessionStabilizer(RefineContext context) : StoringStabilizer(Stabilizers.Session, "s.")
{
    private ISession? Session => context.HttpContext?.Features.Get<ISessionFeature>()?.Session;

    protected override async Task StoreAsync(string id, string state, CancellationToken cancellationToken)
    {
        var session = Session ?? throw new InvalidOperationException(
            "The Session stabilizer needs a request with a session. Call AddSession() and UseSession().");
        await session.LoadAsync(cancellationToken);
        session.SetString($"stickle:refine:{id}", state);

        // The middleware commits only after the response, by when the client may already have used the id.
        await session.CommitAsync(cancellationToken);
    }

    protected override async Task<string?> LoadAsync(string id, CancellationToken cancellationToken)
    {
        await (Session?.LoadAsync(cancellationToken) ?? Task.CompletedTask);
        return Session?.GetString($"stickle:refine:{id}");
    }
}
