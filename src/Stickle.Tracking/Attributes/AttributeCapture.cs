using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Metadata;
using Microsoft.EntityFrameworkCore.Update;
using Stickle.Facts;
using Stickle.Hosting;
using Stickle.Models;
using Stickle.Saving;
using Stickle.Writing;

namespace Stickle.Attributes;

/// <summary>Records the tracked properties that a save writes, in its transaction.</summary>
internal sealed class AttributeCapture(StickleRuntime runtime, AttributeCatalog catalog, RowValues values, FactWriter writer)
    : ISaveObserver
{
    public bool Watches(StickleModel model, IUpdateEntry entry) => Written(model, entry).Any();

    public async Task SavedAsync(DbContext context, IReadOnlyList<SavedEntity> saved, CancellationToken cancellationToken)
    {
        var now = runtime.Now;
        List<Fact> facts =
        [
            .. from entity in saved
               from written in Written(entity.Model, entity.Entry)
               let value = AsStored(entity.Entry.GetCurrentValue(written.Property), written.Property)
               select values.FactOf(written.Attribute, entity.Subject, value, now),
        ];
        if (facts.Count > 0)
        {
            await writer.WriteInSaveAsync(context, facts, cancellationToken);
        }
    }

    // A column without a zone keeps a local time's digits alone, and a refresh must find the value that was captured.
    private static object? AsStored(object? value, IProperty property) =>
        value is DateTime { Kind: DateTimeKind.Local } local
        && property.GetRelationalTypeMapping() is { Converter: null, StoreType: var column }
        && !column.Contains("with time zone", StringComparison.OrdinalIgnoreCase)
        && !column.StartsWith("timestamptz", StringComparison.OrdinalIgnoreCase)
            ? DateTime.SpecifyKind(local, DateTimeKind.Unspecified)
            : value;

    // What an update leaves alone may be stale, or the default of an entity that was attached without being read.
    private IEnumerable<(DeclaredAttribute Attribute, IProperty Property)> Written(StickleModel model, IUpdateEntry entry) =>
        from attribute in catalog.Declarations(model)
        where attribute.Property is not null && attribute.EntityType.IsAssignableFrom(entry.EntityType.ClrType)
        let property = entry.EntityType.FindProperty(attribute.Property!.Name)!
        where entry.EntityState == EntityState.Added
            || (entry.EntityState == EntityState.Modified && (entry.IsModified(property) || entry.IsStoreGenerated(property)))
        select (attribute, property);
}
