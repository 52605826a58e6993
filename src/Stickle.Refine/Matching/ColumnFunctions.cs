using System.Reflection;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Diagnostics;
using Microsoft.EntityFrameworkCore.Infrastructure;
using Microsoft.EntityFrameworkCore.Query;
using Microsoft.EntityFrameworkCore.Query.SqlExpressions;
using Microsoft.EntityFrameworkCore.Storage;
using Microsoft.EntityFrameworkCore.Storage.ValueConversion;

namespace Stickle.Refine.Matching;

/// <summary>
/// Tests of the app's own columns that plain LINQ would answer differently on the two databases, or not at all.
/// </summary>
internal sealed class ColumnFunctions(ISqlExpressionFactory sql, IRelationalTypeMappingSource types, ICurrentDbContext current)
    : IMethodCallTranslatorPlugin, IMethodCallTranslator
{
    public IEnumerable<IMethodCallTranslator> Translators => [this];

    private bool OnSqlite => current.Context.Database.ProviderName == "Microsoft.EntityFrameworkCore.Sqlite";

    /// <summary>Folds at least the letters that <see cref="CaseFolding.For"/> gives.</summary>
    public static string Fold(string text, string from, string to) => throw OnlyInSql();

    public static bool IsBefore(DateTimeOffset time, DateTimeOffset bound) => throw OnlyInSql();

    /// <summary>The bound comes in both kinds, since Npgsql takes only the one that suits the column.</summary>
    public static bool IsBefore(DateTime time, DateTime asUtc, DateTime asUnspecified) => throw OnlyInSql();

    public SqlExpression? Translate(
        SqlExpression? instance,
        MethodInfo method,
        IReadOnlyList<SqlExpression> arguments,
        IDiagnosticsLogger<DbLoggerCategory.Query> logger) =>
        method.DeclaringType != typeof(ColumnFunctions) ? null : (method.Name, arguments) switch
        {
            (nameof(Fold), [var text, ..]) when OnSqlite => Call("stickle_fold", typeof(string), text),
            (nameof(Fold), _) => Call("translate", typeof(string), [.. arguments]),
            (_, [var time, var bound]) when OnSqlite && InstantFunction(time) is { } function =>
                sql.LessThan(Call(function, typeof(long), time), Call("stickle_instant", typeof(long), bound)),
            (_, [var time, var bound]) => sql.LessThan(time, bound),
            (_, [var time, var asUtc, var asUnspecified]) => sql.LessThan(time, IsZoneless(time) ? asUnspecified : asUtc),
            _ => null,
        };

    // A converter of the app's own is trusted to keep instants in order. EF's binary one orders by the local time.
    private static string? InstantFunction(SqlExpression time) => time.TypeMapping?.Converter switch
    {
        null or DateTimeOffsetToStringConverter => "stickle_instant",
        DateTimeOffsetToBinaryConverter => "stickle_packed_instant",
        _ => null,
    };

    // Elsewhere the bound is UTC, which an app's converter that calls ToUniversalTime leaves as it is.
    private static bool IsZoneless(SqlExpression time) =>
        time.TypeMapping?.StoreType is { } type
        && type.StartsWith("timestamp", StringComparison.OrdinalIgnoreCase)
        && !type.StartsWith("timestamptz", StringComparison.OrdinalIgnoreCase)
        && !type.EndsWith("with time zone", StringComparison.OrdinalIgnoreCase);

    private static InvalidOperationException OnlyInSql() => new("This is for EF to translate, and cannot run in memory.");

    private SqlExpression Call(string name, Type type, params SqlExpression[] arguments) =>
        sql.Function(name, arguments, nullable: true, arguments.Select(_ => true), type, types.FindMapping(type));
}
