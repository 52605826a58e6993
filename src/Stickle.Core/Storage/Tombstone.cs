using Stickle.Models;

namespace Stickle.Storage;

/// <summary>
/// What is left of an erased subject: a hash of the database's salt, the model and the key. The database computes it,
/// so that a query can leave out erased subjects without their keys leaving it.
/// </summary>
internal static class Tombstone
{
    public static Sql Hash(StorageProvider provider, StoredModel model, Sql subject) => provider.Dialect.Sha256(
        $"(SELECT salt FROM {provider.Tables.Settings}) || {$"/{model.Name}/"} || CAST({subject} AS text)");

    /// <summary>Whether a subject has been erased. It costs no hashing in a database where none has.</summary>
    public static Sql Exists(StorageProvider provider, StoredModel model, Sql subject) => $"""
        ({AnyExists(provider)}
            AND EXISTS (SELECT 1 FROM {provider.Tables.Tombstones} WHERE hash = {Hash(provider, model, subject)}))
        """;

    public static Sql AnyExists(StorageProvider provider) => $"EXISTS (SELECT 1 FROM {provider.Tables.Tombstones})";
}
