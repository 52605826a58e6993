using Stickle.Attributes;
using Stickle.Cli.Shell;
using Stickle.Listeners;
using Stickle.Queueing;

namespace Stickle.Cli.Commands;

/// <summary>What an app's hosted services would see to, had the tool started them.</summary>
internal static class AppWork
{
    /// <summary>Refreshes the app's tracked and computed attributes, and returns whether all of them could be.</summary>
    public static async Task<bool> RefreshAttributesAsync(Workspace workspace, CancellationToken cancellationToken)
    {
        var (terminal, refresher) = (workspace.Terminal, workspace.Get<AttributeRefresher>());
        if (refresher.Attributes is [])
        {
            return true;
        }

        // The rows are today's, whatever --now says.
        var failures = await terminal.WhileAsync(
            "Refreshing attributes", () => refresher.RefreshAllAsync(TimeProvider.System, cancellationToken));
        failures.ForEach(failure => terminal.Say($"{failure.Message} {Failures.Describe(failure.Error, terminal.Verbose)}"));
        await FinishListenersAsync(workspace, cancellationToken);
        return failures is [];
    }

    /// <summary>Waits for the handlers of facts, which run in this process and would end with it.</summary>
    public static async Task FinishListenersAsync(Workspace workspace, CancellationToken cancellationToken)
    {
        var listeners = workspace.Get<FactListeners>();
        await ListenerLifetime.DrainAsync(listeners, workspace.Get<FactQueue>(), cancellationToken);
        if (listeners.Missed > 0)
        {
            workspace.Terminal.Say($"The app's listeners missed {Wording.Count(listeners.Missed, "call")}. --verbose shows why.");
        }
    }
}
