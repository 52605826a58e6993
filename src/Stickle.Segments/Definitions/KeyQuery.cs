using System.Data.Common;
using Stickle.Models;
using Stickle.Storage;

namespace Stickle.Segments.Definitions;

/// <summary>A query for keys, which can be run once.</summary>
/// <param name="Text">Its SQL, which EF may have written.</param>
/// <param name="Parameters">Those that EF's part of the text names.</param>
internal sealed record KeyQuery(Sql Text, params DbParameter[] Parameters)
{
    /// <summary>A command for a statement that holds <see cref="Text"/>.</summary>
    public DbCommand CommandFor(Sql statement, StorageSession session)
    {
        var command = session.CreateCommand(statement);
        command.Parameters.AddRange(Parameters);
        return command;
    }

    public async Task<HashSet<object>> ReadAsync(StorageSession session, StoredModel model, CancellationToken cancellationToken)
    {
        await using var command = CommandFor(Text, session);
        await using var interrupt = session.Provider.InterruptOn(session.Connection, cancellationToken);
        await using var rows = await command.ExecuteReaderAsync(cancellationToken);
        var keys = new HashSet<object>();
        while (await rows.ReadAsync(cancellationToken))
        {
            if (!await rows.IsDBNullAsync(0, cancellationToken))
            {
                keys.Add(model.ReadKey(rows, 0));
            }
        }

        return keys;
    }
}
