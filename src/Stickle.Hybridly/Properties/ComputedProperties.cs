namespace Stickle.Hybridly;

/// <summary>
/// A view model's member for <see cref="Hybrid.Lazy{T}(Func{T})"/>. In TypeScript it is a <typeparamref name="T"/>.
/// </summary>
public sealed class LazyProperty<T> : IComputed
{
    private readonly Func<Task<T>> _compute;

    internal LazyProperty(Func<Task<T>> compute) => _compute = compute;

    Timing IComputed.Timing => Timing.Lazy;

    async Task<(object?, Type)> IComputed.ComputeAsync(HttpContext http, string path) => (await _compute(), typeof(T));
}

/// <summary>A view model's member for a partial-only or deferred property. In TypeScript it is optional.</summary>
public sealed class OptionalProperty<T> : IComputed
{
    private readonly Func<Task<T>> _compute;
    private readonly Timing _timing;

    internal OptionalProperty(Func<Task<T>> compute, Timing timing) => (_compute, _timing) = (compute, timing);

    Timing IComputed.Timing => _timing;

    async Task<(object?, Type)> IComputed.ComputeAsync(HttpContext http, string path) => (await _compute(), typeof(T));
}

internal enum Timing
{
    Lazy,
    Partial,
    Deferred,
}

/// <summary>A property that has no value until a response needs one.</summary>
internal interface IComputed
{
    Timing Timing { get; }

    /// <summary>The value, and the type to write it as.</summary>
    Task<(object? Value, Type Type)> ComputeAsync(HttpContext http, string path);
}
