using Microsoft.Extensions.DependencyInjection;

namespace Stickle;

/// <summary>A dependency-injection scope whose <c>DbContext</c> serves <c>User.Query()</c> until it is disposed.</summary>
public sealed class StickleScope : IServiceScope, IAsyncDisposable
{
    private static readonly AsyncLocal<StickleScope?> Innermost = new();

    private readonly AsyncServiceScope? _owned;
    private readonly StickleScope? _outer = Current;
    private readonly Func<IServiceProvider> _services;
    private volatile bool _ended;

    internal StickleScope(AsyncServiceScope owned)
        : this(() => owned.ServiceProvider) => _owned = owned;

    /// <summary>Makes a scope that someone else owns, such as a request's, the current one.</summary>
    internal StickleScope(Func<IServiceProvider> services)
    {
        _services = services;
        Innermost.Value = this;
    }

    /// <inheritdoc/>
    public IServiceProvider ServiceProvider => _services();

    // A scope is marked as ended rather than unset: an asynchronous disposal cannot change its caller's value,
    // and a task that outlives its request must not reach that request's context.
    internal static StickleScope? Current
    {
        get
        {
            var scope = Innermost.Value;
            while (scope is { _ended: true })
            {
                scope = scope._outer;
            }

            return scope;
        }
    }

    /// <inheritdoc/>
    public void Dispose()
    {
        _ended = true;
        _owned?.Dispose();
    }

    /// <inheritdoc/>
    public ValueTask DisposeAsync()
    {
        _ended = true;
        return _owned?.DisposeAsync() ?? default;
    }
}
