namespace Stickle.Hybridly;

public static partial class Hybrid
{
    /// <summary>A property that is computed unless a partial reload leaves it out.</summary>
    public static LazyProperty<T> Lazy<T>(Func<T> compute) => Lazy(() => Task.FromResult(compute()));

    /// <inheritdoc cref="Lazy{T}(Func{T})"/>
    public static LazyProperty<T> Lazy<T>(Func<Task<T>> compute) => new(compute);

    /// <summary>A property that is computed only when a partial reload names it.</summary>
    public static OptionalProperty<T> Partial<T>(Func<T> compute) => Partial(() => Task.FromResult(compute()));

    /// <inheritdoc cref="Partial{T}(Func{T})"/>
    public static OptionalProperty<T> Partial<T>(Func<Task<T>> compute) => new(compute, Timing.Partial);

    /// <summary>A property that the client fetches by itself once the page is shown.</summary>
    public static OptionalProperty<T> Deferred<T>(Func<T> compute) => Deferred(() => Task.FromResult(compute()));

    /// <inheritdoc cref="Deferred{T}(Func{T})"/>
    public static OptionalProperty<T> Deferred<T>(Func<Task<T>> compute) => new(compute, Timing.Deferred);
}
