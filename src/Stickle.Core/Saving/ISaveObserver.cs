using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Update;
using Stickle.Groups;
using Stickle.Models;

namespace Stickle.Saving;

/// <summary>A singleton that writes something of its own in the transaction of each save of Stickle entities.</summary>
internal interface ISaveObserver
{
    /// <summary>
    /// Asked before the save, of each entry of a Stickle entity or of something that one owns. A save in which nobody
    /// watches anything is left as EF would run it.
    /// </summary>
    bool Watches(StickleModel model, IUpdateEntry entry);

    /// <summary>
    /// Called once the rows are written and before the commit, with the schema ready. If it throws, the save fails whole.
    /// A retrying execution strategy may run it again. <see cref="AfterCommit"/> defers what must wait for the commit.
    /// </summary>
    /// <param name="context">The context that saves, which has a transaction.</param>
    /// <param name="saved">Every Stickle entity of the save, watched or not, once each.</param>
    /// <param name="cancellationToken">That of the save.</param>
    Task SavedAsync(DbContext context, IReadOnlyList<SavedEntity> saved, CancellationToken cancellationToken);
}

/// <summary>An observer that also hears of the rows of join tables, which put members in groups.</summary>
internal interface IMembershipObserver : ISaveObserver
{
    /// <summary>Called like <see cref="ISaveObserver.SavedAsync"/>, after it, if the save has such rows.</summary>
    Task RelinkedAsync(DbContext context, IReadOnlyList<SavedLink> saved, CancellationToken cancellationToken);
}

internal sealed record SavedLink(GroupLink Link, IUpdateEntry Entry);

/// <param name="Model">The entity's model.</param>
/// <param name="Subject">Its key in the stored form, also where the database has only just generated it.</param>
/// <param name="State">Added, modified or deleted. A change to something that it owns makes it modified.</param>
/// <param name="Entry">Its entry, or that of what it owns where nothing else changed.</param>
internal sealed record SavedEntity(StickleModel Model, object Subject, EntityState State, IUpdateEntry Entry);
