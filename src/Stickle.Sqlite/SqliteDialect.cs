using System.Text.Json;
using Stickle.Facts;
using Stickle.Models;
using Stickle.Storage;
using Stickle.Time;

namespace Stickle.Sqlite;

internal sealed class SqliteDialect : SqlDialect
{
    public override int MostJoins => 0;

    public override string ByteCollation => "BINARY";

    public override Sql SkipLocked => Sql.Empty;

    public override PropertySql Properties { get; } = new SqliteProperties();

    public override Sql Sum(Sql number) => $"stickle_sum({number})";

    public override Sql Min(Sql number) => $"stickle_min({number})";

    public override Sql Max(Sql number) => $"stickle_max({number})";

    public override Sql Subtract(Sql left, Sql right) => $"stickle_subtract({left}, {right})";

    public override Sql Multiply(Sql left, Sql right) => $"stickle_multiply({left}, {right})";

    public override Sql Abs(Sql number) => $"ltrim({number}, '-')";

    public override Sql Compare(Sql left, Sql comparison, Sql right) => $"stickle_compare({left}, {right}) {comparison} 0";

    public override Sql Contains(Sql text, Sql part) => $"instr({text}, {part}) > 0";

    public override Sql BeginsWith(Sql text, Sql part) => $"substr({text}, 1, length({part})) = {part}";

    public override Sql EndsWith(Sql text, Sql part) => $"substr({text}, -length({part}), length({part})) = {part}";

    public override Sql Sha256(Sql text) => $"stickle_sha256({text})";

    public override Sql Elapsed(Sql from, Sql to) => $"({to} - {from})";

    public override Sql DayOf(Sql at, DayCalendar calendar, int firstDay = int.MinValue, int lastDay = int.MaxValue) =>
        $"stickle_day({at}, {calendar.Name})";

    // Looks the day up in a blob that holds the period of each day in two bytes.
    public override Sql PeriodOf(Sql day, int[] starts, int lastDay)
    {
        var periods = starts.Zip([.. starts[1..], lastDay + 1])
            .SelectMany((period, index) => Enumerable.Repeat((short)index, period.Second - period.First))
            .SelectMany(BitConverter.GetBytes);
        return $"substr({periods.ToArray()}, 2 * ({day} - {starts[0]}) + 1, 2)";
    }

    public override Sql IsWithin(Sql from, Sql to, TimeSpan span) =>
        $"{to} - {from} <= {span.Ticks / TimeSpan.TicksPerMicrosecond}";

    // The order of a cross join is kept, so the check comes first.
    public override Sql FailingIf(Sql rows, Sql message, Sql subjects) => $"""
        SELECT subject FROM (SELECT (SELECT stickle_fail({message}) FROM ({rows})) AS failed) CROSS JOIN (
        {subjects}
        ) guarded WHERE failed IS NULL
        """;

    public override Sql IsOneOf(Sql subject, KeyType keyType, IReadOnlyCollection<object> keys) =>
        $"{subject} IN ({RowsOf(keyType, keys)})";

    public override Sql RowsOf(KeyType keyType, IReadOnlyCollection<object> keys)
    {
        var json = JsonSerializer.Serialize(keys.Select(key => key is Guid guid ? guid.ToString().ToUpperInvariant() : key));
        return $"SELECT value AS subject FROM json_each({json})";
    }

    // Numbers are stored as their shortest text, so equal numbers are equal text.
    public override Sql IsOneOf(Sql number, IReadOnlyCollection<decimal> numbers) =>
        IsOneOf(number, KeyType.Text, [.. numbers.Select(AttributeValue.Format)]);

    // The plus drops the column's affinity, which would keep SQLite from using an index on a subject, which has none.
    public override Sql IsAmong(Sql subject, Sql column, Sql rows) => $"{subject} IN (SELECT +{column} FROM {rows})";
}
