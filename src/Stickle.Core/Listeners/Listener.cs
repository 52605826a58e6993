using MediatR;

namespace Stickle.Listeners;

/// <summary>One handler of one type of notification.</summary>
/// <param name="name">Its class's full name, which stays the same from one run to the next.</param>
/// <param name="services">The app's root provider.</param>
/// <param name="get">Yields the handler in a scope, and whether no container will dispose of it.</param>
/// <param name="handle">Calls the handler.</param>
internal sealed class Listener(
    string name,
    IServiceProvider services,
    Func<IServiceProvider, (object Handler, bool Owned)> get,
    Func<object, INotification, CancellationToken, Task> handle)
{
    public string Name => name;

    /// <summary>Runs the handler in a new Stickle scope, and throws what it throws.</summary>
    public async Task InvokeAsync(INotification notification, CancellationToken cancellationToken)
    {
        await using var scope = services.CreateStickleScope();
        var (handler, owned) = get(scope.ServiceProvider);
        try
        {
            await handle(handler, notification, cancellationToken);
        }
        finally
        {
            if (owned && handler is IAsyncDisposable disposable)
            {
                await disposable.DisposeAsync();
            }
            else if (owned)
            {
                (handler as IDisposable)?.Dispose();
            }
        }
    }
}
