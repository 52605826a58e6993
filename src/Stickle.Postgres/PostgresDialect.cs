using Stickle.Facts;
using Stickle.Models;
using Stickle.Storage;
using Stickle.Time;

namespace Stickle.Postgres;

internal class PostgresDialect : SqlDialect
{
    public override int MostJoins => int.MaxValue;

    public override string ByteCollation => "C";

    public override Sql SkipLocked { get; } = $"FOR UPDATE SKIP LOCKED";

    public override PropertySql Properties { get; } = new PostgresProperties();

    public override Sql Sum(Sql number) => $"sum({number})";

    public override Sql Min(Sql number) => $"min({number})";

    public override Sql Max(Sql number) => $"max({number})";

    public override Sql Subtract(Sql left, Sql right) => $"({left} - {right})";

    public override Sql Multiply(Sql left, Sql right) => $"({left}::numeric * {right})";

    public override Sql Abs(Sql number) => $"abs({number})";

    public override Sql Compare(Sql left, Sql comparison, Sql right) => $"{left} {comparison} {right}";

    public override Sql Contains(Sql text, Sql part) => $"strpos({text}, {part}) > 0";

    public override Sql BeginsWith(Sql text, Sql part) => $"starts_with({text}, {part})";

    public override Sql EndsWith(Sql text, Sql part) => $"right({text}, length({part})) = {part}";

    public override Sql Sha256(Sql text) => $"sha256(convert_to({text}, 'UTF8'))";

    public override Sql Elapsed(Sql from, Sql to) => $"(extract(epoch FROM {to} - {from}) * 1000000)";

    // A binary search among the starts of all days, so that the server's own zone rules play no part.
    public override Sql DayOf(Sql at, DayCalendar calendar, int firstDay = int.MinValue, int lastDay = int.MaxValue)
    {
        var first = Math.Max(firstDay, calendar.DayOf(FactRules.Earliest));
        var starts = Enumerable
            .Range(first, Math.Max(0, Math.Min(lastDay, calendar.DayOf(FactRules.Latest)) - first + 1))
            .Select(day => new DateTimeOffset(calendar.StartOf(day).Utc));
        return $"({first - 1} + width_bucket({at}, {starts.ToArray()}))";
    }

    public override Sql PeriodOf(Sql day, int[] starts, int lastDay) => $"width_bucket({day}, {starts})";

    public override Sql IsWithin(Sql from, Sql to, TimeSpan span) => $"{to} - {from} <= {span}";

    // A binary search in each subject's times. Joining the events themselves would be quadratic in their number.
    public override Sql WithNext(Sql firsts, Sql nexts, bool orNone) => $"""
        SELECT subject, at, times[width_bucket(at, times) + 1] AS followed FROM (
        {firsts}
        ) firsts {Sql.Raw(orNone ? "LEFT JOIN" : "JOIN")} (
        SELECT subject, array_agg(at) AS times FROM (SELECT * FROM (
        {nexts}
        ) unsorted ORDER BY subject, at) sorted GROUP BY subject
        ) nexts USING (subject)
        """;

    public override Sql FailingIf(Sql rows, Sql message, Sql subjects) =>
        $"SELECT subject FROM (\n{subjects}\n) guarded WHERE (SELECT stickle_data.fail({message}) FROM ({rows}) faults) IS NULL";

    // Cheaper than grouping them all, and no estimate can make it a nested loop.
    public override Sql Unmatched(Sql first, Sql second) => $"""
        SELECT coalesce(one.subject, other.subject) AS subject, CAST(other.subject IS NULL AS integer) AS wanted
        FROM ({first}) one FULL JOIN ({second}) other ON one.subject = other.subject
        WHERE one.subject IS NULL OR other.subject IS NULL
        """;

    public override Sql IsOneOf(Sql subject, KeyType keyType, IReadOnlyCollection<object> keys) =>
        $"{subject} = ANY({Columns.Keys(keyType, keys)})";

    public override Sql IsOneOf(Sql number, IReadOnlyCollection<decimal> numbers) => $"{number} = ANY({numbers.ToArray()})";

    public override Sql RowsOf(KeyType keyType, IReadOnlyCollection<object> keys) =>
        $"SELECT unnest({Columns.Keys(keyType, keys)}) AS subject";

    // An array, because the planner may answer IN with a hash join over all of a metric's rows.
    public override Sql IsAmong(Sql subject, Sql column, Sql rows) => $"{subject} = ANY(ARRAY(SELECT {column} FROM {rows}))";

    // Given the keys themselves, the planner estimates each for every table, and may then read all of a metric's rows.
    public override Sql IsOneOfFew(Sql subject, KeyType keyType, IReadOnlyCollection<object> keys) =>
        $"{subject} = ANY(ARRAY({RowsOf(keyType, keys)}))";

    // Past a DISTINCT the planner has no statistics. Unless it sees one row for each member, it expects a join of quadratic
    // size, and spends seconds compiling the query.
    public override (Sql Subject, Sql Rows) GroupsByMember(Sql pairs) => (
        Sql.Raw("unnest(pairs.subjects)"),
        (Sql)$"SELECT member, array_agg(subject) AS subjects FROM (\n{pairs}\n) links GROUP BY member");
}
