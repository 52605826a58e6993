using Stickle.Models;
using Stickle.Storage;

namespace Stickle.Schema;

/// <summary>The models that a database has seen, with the type of their keys.</summary>
internal static class ModelRegistry
{
    /// <summary>Every model, or the one named, with the spaces of their anonymous ids.</summary>
    public static async Task<List<StoredModel>> ReadAsync(
        StorageSession session,
        string? name,
        CancellationToken cancellationToken)
    {
        var all = await session.QueryAsync(
            $"SELECT name, key_type FROM {session.Tables.Models} ORDER BY name",
            row => new StoredModel(row.GetString(0), (KeyType)row.GetInt32(1)),
            cancellationToken);
        if (name is null)
        {
            return all;
        }

        var named = ModelCatalog.Named(all.FindAll(model => !model.IsAnonymous), name);
        return [named, .. all.Where(model => model.Name == named.Name + StoredModel.AnonymousSuffix)];
    }

    /// <summary>
    /// Records these models. One whose facts are stored under another type of key is an error, as it would find none of them.
    /// </summary>
    public static async Task RegisterAsync(
        StorageSession session,
        IEnumerable<StoredModel> models,
        CancellationToken cancellationToken)
    {
        var known = await ReadAsync(session, name: null, cancellationToken);
        foreach (var model in models)
        {
            var stored = known.Find(other => other.Id == model.Id);
            if (stored is not null && stored.Name != model.Name)
            {
                throw new InvalidOperationException(
                    $"The models '{model.Name}' and '{stored.Name}' hash to the same id. Rename the first with [StickleModel].");
            }

            if (stored?.KeyType == model.KeyType)
            {
                continue;
            }

            if (stored is not null && await HasDataAsync(session, stored, cancellationToken))
            {
                throw new InvalidOperationException(
                    $"This database stores the model '{model.Name}' with {Describe(stored)} keys, "
                        + $"but here it has {Describe(model)} keys. "
                        + "If the database belongs to an app, run the command in that app's project. "
                        + "Otherwise give the model another name with [StickleModel].");
            }

            await session.ExecuteAsync(
                $"""
                INSERT INTO {session.Tables.Models} (id, name, key_type) VALUES ({model.Id}, {model.Name}, {(int)model.KeyType})
                ON CONFLICT (id) DO UPDATE SET key_type = excluded.key_type
                """,
                cancellationToken);
        }
    }

    private static string Describe(StoredModel model) => model.KeyType.ToString().ToLowerInvariant();

    private static async Task<bool> HasDataAsync(
        StorageSession session,
        StoredModel model,
        CancellationToken cancellationToken) =>
        await session.NumberAsync(
            $"SELECT 1 FROM {session.Tables.For(model).Subjects} WHERE model = {model.Id} LIMIT 1",
            cancellationToken) == 1
        || await session.NumberAsync(
            $"SELECT 1 FROM {session.Tables.Segments} WHERE model = {model.Id} AND version > 0 LIMIT 1",
            cancellationToken) == 1;
}
