using System.Transactions;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Metadata;
using Microsoft.EntityFrameworkCore.Update;
using Microsoft.Extensions.DependencyInjection;
using Stickle.Hosting;
using Stickle.Models;

namespace Stickle.Saving;

/// <summary>The Stickle entities of one save, and the observers that watch any of them.</summary>
internal sealed class ObservedSave(
    DbContext context,
    StickleRuntime runtime,
    List<(StickleModel Model, IUpdateEntry Entry)> entries,
    List<SavedLink> links,
    List<ISaveObserver> observers)
{
    /// <summary>Null where nobody watches anything that is being saved.</summary>
    public static ObservedSave? Of(DbContext context, IList<IUpdateEntry> all)
    {
        if (!all.Any(entry => EntityBehind(entry.EntityType) is not null || MayJoin(entry.EntityType)))
        {
            return null;
        }

        var runtime = StickleOptionsExtension.RuntimeOf(context)!;
        var entries = new List<(StickleModel Model, IUpdateEntry Entry)>();
        foreach (var entry in all)
        {
            if (EntityBehind(entry.EntityType) is { } type && runtime.Models.Find(type) is { } model)
            {
                entries.Add((model, entry));
            }
        }

        List<SavedLink> links =
        [
            .. from link in runtime.Groups.Links
               where link.ToMember is not null
               from entry in all
               where link.IsHeldBy(entry.EntityType)
               select new SavedLink(link, entry),
        ];
        var observers = runtime.Services.GetServices<ISaveObserver>()
            .Where(observer => entries.Exists(saving => observer.Watches(saving.Model, saving.Entry))
                || (observer is IMembershipObserver && links.Exists(saving => observer.Watches(saving.Link.Group, saving.Entry))))
            .ToList();
        return observers.Count == 0 ? null : new(context, runtime, entries, links, observers);
    }

    /// <summary>Runs a step of a synchronous save, whose ambient transaction may be bound to the calling thread.</summary>
    public static void Wait(Func<CancellationToken, Task> step)
    {
        using var flowing = Transaction.Current is { TransactionInformation.Status: TransactionStatus.Active } ambient
            ? new TransactionScope(ambient, TransactionScopeAsyncFlowOption.Enabled)
            : null;
        try
        {
            Blocking.Wait(async () =>
            {
                await step(CancellationToken.None);
                return true;
            });
        }
        finally
        {
            // Whether the transaction survives a failed save is for the app to say.
            flowing?.Complete();
        }
    }

    /// <summary>Before the save's own transaction, so that a migration at first use is done once and for good.</summary>
    public async Task PrepareAsync(CancellationToken cancellationToken) =>
        await runtime.Schema.ReadyAsync(context, cancellationToken);

    public async Task ReportAsync(CancellationToken cancellationToken)
    {
        // An entity that is deleted and added again under the same key still exists.
        var saved = entries
            .Select(saving => Describe(saving.Model, saving.Entry))
            .OfType<SavedEntity>()
            .OrderBy(entity => (entity.Entry.EntityType.IsOwned(), entity.State != EntityState.Added))
            .DistinctBy(entity => (entity.Model.Id, entity.Subject))
            .ToList();
        foreach (var observer in observers)
        {
            await observer.SavedAsync(context, saved, cancellationToken);
            if (observer is IMembershipObserver memberships && links.Count > 0)
            {
                await memberships.RelinkedAsync(context, links, cancellationToken);
            }
        }
    }

    private static bool MayJoin(IEntityType type) =>
        type.GetForeignKeys().Any(key => key.PrincipalEntityType.GetDerivedTypesInclusive().Any(
            principal => principal.ClrType.IsAssignableTo(typeof(IStickleEntity))));

    private static Type? EntityBehind(IEntityType type) =>
        type.ClrType.IsAssignableTo(typeof(IStickleEntity)) ? type.ClrType
        : type.FindOwnership() is { } ownership ? EntityBehind(ownership.PrincipalEntityType)
        : null;

    private static SavedEntity? Describe(StickleModel model, IUpdateEntry entry)
    {
        var owned = !entry.EntityType.ClrType.IsAssignableTo(typeof(IStickleEntity));
        var key = owned
            ? entry.EntityType.FindOwnership()!.Properties.FirstOrDefault(property => property.GetPrincipals().Any(
                principal => principal.Name == model.Key.Name && principal.DeclaringType.Name == model.Key.DeclaringType.Name))
            : entry.EntityType.FindProperty(model.Key.Name);
        return key is not null && model.SubjectOf(entry.GetCurrentValue(key)) is { } subject
            ? new(model, subject, owned ? EntityState.Modified : entry.EntityState, entry)
            : null;
    }
}
