using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Update;
using Stickle.Hosting;
using Stickle.Models;
using Stickle.Saving;
using Stickle.Storage;

namespace Stickle.Segments.Live;

/// <summary>Touches the subjects whose rows the app saves, and each group that one of them joins or leaves.</summary>
internal sealed class SaveTouches(StickleRuntime runtime) : IMembershipObserver
{
    public bool Watches(StickleModel model, IUpdateEntry entry) => runtime.Options.Segments.Live;

    public Task SavedAsync(DbContext context, IReadOnlyList<SavedEntity> saved, CancellationToken cancellationToken) =>
        TouchAsync(
        context,
        saved.SelectMany(entity => GroupsLeftOrJoinedBy(entity).Append((entity.Model, entity.Subject))),
        cancellationToken);

    public Task RelinkedAsync(DbContext context, IReadOnlyList<SavedLink> saved, CancellationToken cancellationToken) =>
        TouchAsync(context, saved.SelectMany(row => row.Link.EndsOf(row.Entry)), cancellationToken);

    // The pass finds the groups that a member stays in.
    private IEnumerable<(StickleModel, object)> GroupsLeftOrJoinedBy(SavedEntity entity) => runtime.Groups.Links
        .Where(link => link.ToMember is null && link.Member == entity.Model && link.IsHeldBy(entity.Entry.EntityType))
        .Where(link => entity.State != EntityState.Modified
            || link.ToGroup.Properties.Any(key => entity.Entry.IsModified(entity.Entry.EntityType.GetProperty(key.Name))))
        .SelectMany(link => link.EndsOf(entity.Entry));

    private async Task TouchAsync(
        DbContext context, IEnumerable<(StickleModel Model, object Subject)> subjects, CancellationToken cancellationToken)
    {
        await using var session = await StorageSession.OpenAsync(runtime.Storage, context, owner: null, cancellationToken);
        foreach (var same in subjects.Distinct().GroupBy(touched => touched.Model, touched => Touch.Now(touched.Subject)))
        {
            await runtime.Storage.Facts.TouchAsync(session, same.Key, [.. same], cancellationToken);
        }
    }
}
