using System.Data.Common;
using Microsoft.Data.Sqlite;
using Stickle.Storage;

namespace Stickle.Sqlite;

/// <summary>A statement that is compiled once and run for each row, with the values <c>$1</c>, <c>$2</c> and so on.</summary>
internal sealed class RowStatement(StorageSession session, Sql sql) : IDisposable
{
    private readonly DbCommand _command = session.CreateCommand(sql);
    private SqliteParameter[]? _parameters;

    public int Run(params ReadOnlySpan<object?> values) => Bind(values).ExecuteNonQuery();

    public DbDataReader Read(params ReadOnlySpan<object?> values) => Bind(values).ExecuteReader();

    public void Dispose() => _command.Dispose();

    private DbCommand Bind(ReadOnlySpan<object?> values)
    {
        if (_parameters is null)
        {
            _parameters = [.. Enumerable.Range(1, values.Length).Select(position => new SqliteParameter($"${position}", null))];
            _command.Parameters.AddRange(_parameters);
        }

        for (var i = 0; i < values.Length; i++)
        {
            _parameters[i].Value = SqliteProvider.ToStored(values[i]);
        }

        return _command;
    }
}
