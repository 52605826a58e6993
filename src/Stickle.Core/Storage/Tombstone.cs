using Stickle.Models;

namespace Stickle.Storage;

/// <summary>
/// What is left of an erased subject: a hash of the database's salt, the model and the key. The database computes it,
/// so that a query can leave out erased subjects without their keys leaving it.
/// </summary>
internal static class Tombstone
{
    public static Sql Hash(StorageProvider provider, StoredModel model, Sql subject) =>
        Hash(provider, model, subject, $"(SELECT salt FROM {provider.Tables.Settings})");

    /// <summary>Whether a subject has been erased. It costs no hashing in a database where none has.</summary>
    public static Sql Exists(StorageProvider provider, StoredModel model, Sql subject)
    {
        // Citus takes no subquery inside a correlated one on a reference table.
        var tables = provider.Tables;
        var found = provider.IsDistributed
            ? (Sql)$"{tables.Tombstones}, {tables.Settings} WHERE hash = {Hash(provider, model, subject, $"salt")}"
            : (Sql)$"{tables.Tombstones} WHERE hash = {Hash(provider, model, subject)}";
        return $"({AnyExists(provider)} AND EXISTS (SELECT 1 FROM {found}))";
    }

    public static Sql AnyExists(StorageProvider provider) => $"EXISTS (SELECT 1 FROM {provider.Tables.Tombstones})";

    private static Sql Hash(StorageProvider provider, StoredModel model, Sql subject, Sql salt) =>
        provider.Dialect.Sha256($"{salt} || {$"/{model.Name}/"} || CAST({subject} AS text)");
}
