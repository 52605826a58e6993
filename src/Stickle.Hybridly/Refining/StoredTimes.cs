using System.Data;
using System.Data.Common;
using System.Diagnostics.CodeAnalysis;
using System.Globalization;
using System.Linq.Expressions;
using Microsoft.EntityFrameworkCore.Query;
using Microsoft.EntityFrameworkCore.Storage.ValueConversion;

namespace Stickle.Hybridly;

/// <summary>
/// Makes times compare by their meaning, however they are stored. A query does not lead to its context, so a column's form is
/// learned from the parameter that EF would compare it with, and the SQL is what EF makes of casts through <c>object</c>.
/// </summary>
internal static class StoredTimes
{
    private static readonly DateTimeOffset Sample = new(2001, 2, 3, 4, 5, 6, TimeSpan.FromHours(7));
    private static readonly ValueConverter<DateTimeOffset, long> Packing = new DateTimeOffsetToBinaryConverter();

    // yyyy-MM-dd HH:mm:ss[.fffffff][Z|±HH:mm]. SQLite applies the offset, but knows only milliseconds: the fraction stays out.
    [SuppressMessage("Performance", "CA1845", Justification = "EF translates it.")]
    private static readonly Expression<Func<string, string>> UtcOfText = text =>
        text.Length >= 25 && text.Substring(text.Length - 3, 1) == ":"
            ? (string)(object)((DateTime)(object)(text.Substring(0, 19) + text.Substring(text.Length - 6))).AddSeconds(0)
                + (text.Substring(19, text.Length - 25).Replace(".", "") + "0000000").Substring(0, 7)
            : text.Substring(0, 19).Replace("T", " ")
                + (text.Substring(19).Replace(".", "").Replace("Z", "") + "0000000").Substring(0, 7);

    // The local time in tenths of a millisecond, then 11 bits of signed minutes.
    private static readonly Expression<Func<long?, long?>> UtcOfPacked = packed =>
        (packed / 2048) - ((((packed + 1024) % 2048) - 1024) * 600_000);

    // [-][d.]hh:mm:ss[.fffffff]. SQLite reads as much of a text as is a number, and no text as 0.
    private static readonly Expression<Func<string, long?>> TicksOfText = text => (text.StartsWith('-') ? -1 : 1) * (
        ((long?)(object)text.Substring(0, text.IndexOf(':') - 2).Replace("-", "") * TimeSpan.TicksPerDay)
        + ((long?)(object)text.Substring(text.IndexOf(':') - 2, 2) * TimeSpan.TicksPerHour)
        + ((long?)(object)text.Substring(text.IndexOf(':') + 1, 2) * TimeSpan.TicksPerMinute)
        + ((long?)(object)text.Substring(text.IndexOf(':') + 4, 2) * TimeSpan.TicksPerSecond)
        + (long?)(object)text.Substring(text.IndexOf(':') + 7));

    /// <summary>What to order and compare in place of a row's value, and how to give any value that form.</summary>
    public static (Expression Value, Func<object, object> Restate) Comparable(
        IQueryable rows, ParameterExpression row, Expression value)
    {
        var type = Nullable.GetUnderlyingType(value.Type) ?? value.Type;
        object? sample = type == typeof(DateTimeOffset) ? Sample
            : type == typeof(DateTime) ? Sample.UtcDateTime
            : type == typeof(TimeSpan) ? Sample.TimeOfDay
            : null;
        using var command = sample is null ? null : Queries.CommandOf(rows, Queries.Call(
            nameof(Queryable.Where), [row.Type], rows.Expression, Expression.Lambda(Expression.Equal(value, Probe()), row)));
        var parameter = command?.Parameters.Cast<DbParameter>()
            .LastOrDefault(parameter => parameter.ParameterName.Contains(nameof(Box<>.HybridlyProbe), StringComparison.Ordinal));
        var onSqlite = command?.GetType().Name == Queries.SqliteCommand;
        return (sample, parameter?.Value) switch
        {
            (DateTimeOffset, var stored) when onSqlite && (stored is DateTimeOffset || "2001-02-03 04:05:06+07:00".Equals(stored)) =>
                (Over(UtcOfText), time =>
                    ((DateTimeOffset)time).UtcDateTime.ToString("yyyy-MM-dd HH:mm:ssfffffff", CultureInfo.InvariantCulture)),
            (DateTimeOffset, long stored) when stored.Equals(Packing.ConvertToProvider(Sample)) =>
                (Over(UtcOfPacked), time => ((DateTimeOffset)time).UtcTicks / 1000),
            (TimeSpan, TimeSpan or "04:05:06") when onSqlite => (Over(TicksOfText), span => ((TimeSpan)span).Ticks),

            // Npgsql gives a timestamp without time zone no value that is marked as UTC.
            (DateTime, DateTime { Kind: DateTimeKind.Utc }) when parameter.DbType == DbType.DateTime2 =>
                (value, time => DateTime.SpecifyKind((DateTime)time, DateTimeKind.Unspecified)),

            // Any other converter is the app's own, and is trusted to keep times in order.
            _ => (value, same => same),
        };

        Expression Probe() => Expression.Property(
            Expression.Constant(Activator.CreateInstance(typeof(Box<>).MakeGenericType(value.Type), [sample])),
            nameof(Box<>.HybridlyProbe));

        Expression Over(LambdaExpression sql) => ReplacingExpressionVisitor.Replace(
            sql.Parameters[0], Expression.Convert(Expression.Convert(value, typeof(object)), sql.Parameters[0].Type), sql.Body);
    }

    /// <summary>EF names a parameter after the member that holds its value.</summary>
    private sealed record Box<T>(T HybridlyProbe);
}
