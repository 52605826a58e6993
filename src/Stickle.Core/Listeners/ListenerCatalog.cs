using System.Collections.Concurrent;
using System.Reflection;
using MediatR;
using Microsoft.Extensions.DependencyInjection;
using Stickle.Hosting;

namespace Stickle.Listeners;

/// <summary>
/// Finds the app's MediatR handlers. Stickle calls them itself and registers none: the mediator would run them as one,
/// so that a failure stops the rest, and would run twice one that the app registers too.
/// </summary>
/// <param name="runtime">The app.</param>
/// <param name="types">Its classes.</param>
/// <param name="registrations">Its services, read only once the container is built, so that their order is of no account.</param>
internal sealed class ListenerCatalog(StickleRuntime runtime, AppTypes types, IServiceCollection registrations)
{
    private readonly ConcurrentDictionary<Type, IReadOnlyList<Listener>> _found = [];

    /// <summary>Each handler of exactly this type of notification, once, in the order of their names.</summary>
    public IReadOnlyList<Listener> Of(Type notification) =>
        _found.GetOrAdd(notification, static (type, catalog) => catalog.Find(type), this);

    /// <summary>Runs one handler in a new Stickle scope, and throws what it throws.</summary>
    /// <returns>False if the app has no handler of that name for this notification.</returns>
    public async Task<bool> InvokeAsync(string name, INotification notification, CancellationToken cancellationToken)
    {
        if (Of(notification.GetType()).FirstOrDefault(listener => listener.Name == name) is not { } named)
        {
            return false;
        }

        await named.InvokeAsync(notification, cancellationToken);
        return true;
    }

    private static Task Handle<T>(object handler, INotification notification, CancellationToken cancellationToken)
        where T : INotification => ((INotificationHandler<T>)handler).Handle((T)notification, cancellationToken);

    private static Type? Close(Type open, Type notification)
    {
        try
        {
            return open.MakeGenericType(notification);
        }
        catch (ArgumentException)
        {
            // Its constraints leave this notification out.
            return null;
        }
    }

    private static (object, bool) Get(IServiceProvider scope, Type contract, Source source) => source.Registration switch
    {
        { ImplementationInstance: { } instance } => (instance, false),
        { Lifetime: ServiceLifetime.Singleton } => (scope.GetServices(contract).ElementAt(source.Position)!, false),
        { ImplementationFactory: { } create } => (create(scope), !IsService(scope, source.Class)),
        _ => scope.GetService(source.Class) is { } service
            ? (service, false)
            : (ActivatorUtilities.CreateInstance(scope, source.Class), true),
    };

    private static bool IsService(IServiceProvider scope, Type type) =>
        scope.GetService<IServiceProviderIsService>()?.IsService(type) == true;

    private List<Listener> Find(Type notification)
    {
        var contract = typeof(INotificationHandler<>).MakeGenericType(notification);
        var handle = typeof(ListenerCatalog)
            .GetMethod(nameof(Handle), BindingFlags.NonPublic | BindingFlags.Static)!
            .MakeGenericMethod(notification)
            .CreateDelegate<Func<object, INotification, CancellationToken, Task>>();
        var registered = registrations
            .Where(service => !service.IsKeyedService)
            .Select(service => (
                Class: service.ServiceType == contract ? ClassOf(service)
                    : service.ServiceType == typeof(INotificationHandler<>) ? Close(service.ImplementationType!, notification)
                    : null,
                Registration: service))
            .Where(found => found.Class is not null)
            .Select((found, position) => new Source(found.Class!, found.Registration, position));
        var scanned = types.Concrete(runtime.Models)
            .Where(type => type.GetInterfaces().Contains(contract))
            .Select(type => new Source(type, null, 0));
        var listeners =
            from same in registered.Concat(scanned).GroupBy(source => source.Class)
            from each in Distinct(same).Index()
            let name = each.Index == 0 ? $"{same.Key}" : $"{same.Key}#{each.Index + 1}"
            select new Listener(name, runtime.Services, scope => Get(scope, contract, each.Item), handle);
        return [.. listeners.OrderBy(listener => listener.Name, StringComparer.Ordinal)];

        // Instances and factories of one class may each be set up differently. Registrations by type cannot be.
        static List<Source> Distinct(IEnumerable<Source> same) =>
            same.Where(source => source.ByHand is not null).DistinctBy(source => source.ByHand).ToList() is [_, ..] byHand
                ? byHand
                : [same.MinBy(source => source.Registration?.Lifetime ?? ServiceLifetime.Transient)!];
    }

    private Type ClassOf(ServiceDescriptor service)
    {
        if (service.ImplementationFactory is not { } create)
        {
            return service.ImplementationType ?? service.ImplementationInstance!.GetType();
        }

        if (create.Method.ReturnType is { IsAbstract: false } declared && declared != typeof(object))
        {
            return declared;
        }

        try
        {
            return Blocking.Wait(async () =>
            {
                await using var scope = runtime.CreateScope();
                return create(scope.ServiceProvider).GetType();
            });
        }
        catch (Exception)
        {
            // It will throw again when it is called, which is where that is reported.
            return service.ServiceType;
        }
    }

    /// <param name="Class">The handler's class.</param>
    /// <param name="Registration">Null for a class that was only found in an assembly.</param>
    /// <param name="Position">Its place among what the container yields for the notification.</param>
    private sealed record Source(Type Class, ServiceDescriptor? Registration, int Position)
    {
        public object? ByHand => Registration?.ImplementationInstance ?? Registration?.ImplementationFactory;
    }
}
