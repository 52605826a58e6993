using System.Data.Common;
using Microsoft.Data.Sqlite;
using Microsoft.EntityFrameworkCore.Diagnostics;

namespace Stickle.Tests.Web;

/// <summary>While it is on, every attempt to connect finds the SQLite database busy.</summary>
public sealed class Outage : DbConnectionInterceptor
{
    public bool IsOn { get; set; }

    public void Configure(DbContextOptionsBuilder options, TestDatabase database) =>
        database.Configure(options).AddInterceptors(this);

    public override ValueTask<InterceptionResult> ConnectionOpeningAsync(
        DbConnection connection,
        ConnectionEventData eventData,
        InterceptionResult result,
        CancellationToken cancellationToken = default) =>
        IsOn ? throw new SqliteException("database is locked", 5) : new(result);
}
