using System.Globalization;
using Stickle.Storage;

namespace Stickle.Schema;

/// <summary>Applies the numbered SQL files that a provider embeds.</summary>
internal sealed class Migrator
{
    private const string Folder = "migrations/";

    private readonly StorageProvider _provider;
    private readonly List<Migration> _migrations = [];

    public Migrator(StorageProvider provider)
    {
        _provider = provider;
        var assembly = provider.GetType().Assembly;
        foreach (
            var resource in assembly
                .GetManifestResourceNames()
                .Where(name => name.StartsWith(Folder, StringComparison.Ordinal))
                .Order(StringComparer.Ordinal))
        {
            using var reader = new StreamReader(assembly.GetManifestResourceStream(resource)!);
            var name = Path.GetFileNameWithoutExtension(resource);
            _migrations.Add(new(int.Parse(name.Split('_')[0], CultureInfo.InvariantCulture), name, reader.ReadToEnd()));
        }
    }

    /// <summary>The number of the last migration.</summary>
    public int Latest => _migrations[^1].Version;

    /// <summary>
    /// The migrations after <paramref name="fromVersion"/>, as one transaction for a database administrator to run.
    /// </summary>
    public string Script(int fromVersion = 0) =>
        $"BEGIN;\n\n{string.Concat(_migrations.Where(migration => migration.Version > fromVersion).Select(TextOf))}COMMIT;\n";

    /// <summary>
    /// The names of the migrations that the database lacks. A database that is newer than the code is an error.
    /// </summary>
    public async Task<IReadOnlyList<string>> PendingAsync(StorageSession session, CancellationToken cancellationToken)
    {
        var applied = await session.NumberAsync(_provider.HasSchema, cancellationToken) == 0 ? [] : await session.QueryAsync(
            $"SELECT version, name FROM {session.Tables.Migrations} ORDER BY version",
            row => (Version: row.GetInt32(0), Name: row.GetString(1)),
            cancellationToken);
        if (applied is [.., var newest] && newest.Version > _migrations[^1].Version)
        {
            throw new InvalidOperationException(
                $"This database is newer than this version of Stickle: it has the migration {newest.Name}, and the code ends at "
                    + $"{_migrations[^1].Name}. Update the Stickle packages.");
        }

        return
        [
            .. _migrations
                .Where(migration => applied.All(done => done.Version != migration.Version))
                .Select(migration => migration.Name),
        ];
    }

    /// <summary>Applies what is pending, all or nothing, and returns the names. A current database is not locked.</summary>
    public async Task<IReadOnlyList<string>> ApplyAsync(StorageSession session, CancellationToken cancellationToken)
    {
        if (await PendingAsync(session, cancellationToken) is [])
        {
            return [];
        }

        session.TimeoutSeconds = 0;
        return await session.AtomicallyAsync(
            async () =>
            {
                await _provider.LockSchemaAsync(session, cancellationToken);
                var pending = await PendingAsync(session, cancellationToken);
                foreach (var migration in _migrations.Where(migration => pending.Contains(migration.Name)))
                {
                    await session.ExecuteAsync(Sql.Raw(TextOf(migration)), cancellationToken);
                }

                await _provider.PlaceNewTablesAsync(session, cancellationToken);
                return pending;
            },
            cancellationToken);
    }

    private string TextOf(Migration migration) => string.Create(
        CultureInfo.InvariantCulture,
        $"""
        -- {migration.Name}

        {migration.Text}
        INSERT INTO {_provider.Tables.Migrations} (version, name) VALUES ({migration.Version}, '{migration.Name}');


        """);

    private sealed record Migration(int Version, string Name, string Text);
}
