using System.Text.RegularExpressions;
using Stickle.Facts;
using Stickle.Hosting;
using Stickle.Storage;
using Stickle.Time;
using Stickle.Writing;

namespace Stickle.Attributes;

/// <summary>The last refresh of one declared attribute that reached the end of its rows.</summary>
/// <param name="Definition">A hash of the property or expression that it read.</param>
/// <param name="At">When it began.</param>
internal sealed partial record RefreshRecord(long Definition, Instant At)
{
    /// <summary>Tells apart the derived classes that declare one name.</summary>
    public static long IdOf(DeclaredAttribute attribute) =>
        StableHash.Int64("refresh", attribute.Model.Name, attribute.EntityType.Name, attribute.Name);

    public static long DefinitionOf(DeclaredAttribute attribute) => StableHash.Int64(
        attribute.Property is { } property
            ? $"{property.Name}: {property.ClrType.Name}"
            : Closure().Replace(attribute.Expression!.ToString(), ""));

    /// <summary>Every record, by <see cref="IdOf"/>.</summary>
    public static async Task<Dictionary<long, RefreshRecord>> ReadAsync(
        StickleRuntime runtime, CancellationToken cancellationToken)
    {
        await using var session = await runtime.OpenAsync(cancellationToken);
        var rows = await session.QueryAsync(
            $"SELECT id, definition, refreshed_at FROM {session.Tables.Refreshes}",
            row => (row.GetInt64(0), new RefreshRecord(row.GetInt64(1), session.Provider.ReadInstant(row, 2))),
            cancellationToken);
        return rows.ToDictionary();
    }

    public static Task WriteAsync(
        StickleRuntime runtime, IEnumerable<DeclaredAttribute> attributes, Instant at, CancellationToken cancellationToken) =>
        PoliteTransaction.RunAsync(
            runtime,
            session => session.ExecuteAsync(
                $"""
                INSERT INTO {session.Tables.Refreshes} (id, definition, refreshed_at)
                VALUES {Sql.Join(", ", attributes.OrderBy(IdOf).Select(attribute => Row(attribute, at)))}
                ON CONFLICT (id) DO UPDATE SET definition = excluded.definition, refreshed_at = excluded.refreshed_at
                """,
                cancellationToken),
            cancellationToken);

    private static Sql Row(DeclaredAttribute attribute, Instant at) =>
        $"({IdOf(attribute)}, {DefinitionOf(attribute)}, {at})";

    // The compiler numbers these classes, so an edit elsewhere in the app can rename them.
    [GeneratedRegex(@"<>c__DisplayClass[\d_]+|<>8__locals\d+")]
    private static partial Regex Closure();
}
