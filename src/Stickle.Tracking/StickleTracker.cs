using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.DependencyInjection;
using Stickle.Facts;
using Stickle.Hosting;
using Stickle.Models;
using Stickle.Queueing;
using Stickle.Storage;
using Stickle.Time;
using Stickle.Writing;

namespace Stickle.Tracking;

/// <summary>It is transient and looks at the provider that it came from, so singletons can take one too.</summary>
internal sealed class StickleTracker(IServiceProvider services, StickleRuntime runtime, FactQueue queue, FactWriter writer)
    : IStickleTracker
{
    private IServiceProvider? Scope =>
        ReferenceEquals(services, runtime.Services) ? StickleScope.Current?.ServiceProvider : services;

    public async Task TrackAsync(
        IStickleEntity subject,
        string name,
        decimal? value,
        object? properties,
        StickleTime? at,
        string? id,
        bool offline,
        CancellationToken cancellationToken) =>
        await StoreAsync(Event(subject, name, value, properties, at, id, offline), cancellationToken);

    public bool Track(
        IStickleEntity subject,
        string name,
        decimal? value,
        object? properties,
        StickleTime? at,
        string? id,
        bool offline)
    {
        var fact = Event(subject, name, value, properties, at, id, offline);
        if (InTransaction() is not null)
        {
            // With an identity it counts once, should a flush write it in the transaction as well.
            fact = fact with { Identity = fact.Identity ?? Guid.NewGuid() };
            Scope!.GetRequiredService<QueuedInTransaction>().Add(fact, runtime.Options.Queue.Capacity);
        }

        return queue.TryAdd(fact);
    }

    public async Task TrackRequestAsync(
        IStickleEntity subject,
        string path,
        string? route,
        object? properties,
        StickleTime? at,
        string? id,
        CancellationToken cancellationToken)
    {
        ArgumentNullException.ThrowIfNull(path);
        await StoreAsync(
            Checked(subject, (model, key) =>
                FactRules.Request(model, key, path, route, Resolve(at), EventProperties.Serialize(properties), id)),
            cancellationToken);
    }

    public async Task SetAttributeAsync(
        IStickleEntity subject,
        string name,
        object? value,
        StickleTime? at,
        CancellationToken cancellationToken)
    {
        var sequence = at.GetValueOrDefault() == StickleTime.Now ? FactRules.NextSequence() : 0;
        await StoreAsync(
            Checked(
                subject,
                (model, key) => FactRules.Attribute(model, key, name, value, Resolve(at)) with { Sequence = sequence }),
            cancellationToken);
    }

    public Task FlushAsync(CancellationToken cancellationToken) => InTransaction() is { } context
        ? writer.WriteInAsync(context, Scope!.GetRequiredService<QueuedInTransaction>().Take(), cancellationToken)
        : queue.FlushAsync(cancellationToken);

    private EventFact Event(
        IStickleEntity subject,
        string name,
        decimal? value,
        object? properties,
        StickleTime? at,
        string? id,
        bool offline) =>
        Checked(subject, (model, key) =>
            FactRules.Event(model, key, name, Resolve(at), value, EventProperties.Serialize(properties), id, offline));

    private TFact Checked<TFact>(IStickleEntity subject, Func<StickleModel, object, TFact> build)
        where TFact : Fact
    {
        ArgumentNullException.ThrowIfNull(subject);
        var model = runtime.Models.Of(subject);
        try
        {
            var fact = build(model, model.KeyOf(subject));
            FutureLimit.Of(runtime).Check(fact.At);
            return fact;
        }
        catch (StickleInputException refusal)
        {
            runtime.Telemetry.Rejected(refusal);
            throw;
        }
    }

    private Instant Resolve(StickleTime? at)
    {
        var (time, now) = (at ?? StickleTime.Now, runtime.Now);
        return time.InstantAt(now) ?? time.Start(now, runtime.Schema.Ready(InTransaction()).Calendar);
    }

    private Task StoreAsync(Fact fact, CancellationToken cancellationToken) =>
        InTransaction() is { } context
            ? writer.WriteInAsync(context, [fact], cancellationToken)
            : queue.StoreAsync(fact, cancellationToken);

    private DbContext? InTransaction()
    {
        try
        {
            return Scope is { } scope && runtime.ContextOf(scope) is var context && StorageSession.IsInTransaction(context)
                ? context
                : null;
        }
        catch (ObjectDisposedException)
        {
            // Work that outlives its request still tracks; it just has no transaction to join.
            return null;
        }
    }
}

/// <summary>The events that one scope has queued while it had a transaction open.</summary>
internal sealed class QueuedInTransaction
{
    private readonly System.Collections.Concurrent.ConcurrentQueue<Fact> _facts = new();

    public void Add(Fact fact, int limit)
    {
        _facts.Enqueue(fact);
        if (_facts.Count > limit)
        {
            _facts.TryDequeue(out _);
        }
    }

    public List<Fact> Take()
    {
        var taken = new List<Fact>();
        while (_facts.TryDequeue(out var fact))
        {
            taken.Add(fact);
        }

        return taken;
    }
}
