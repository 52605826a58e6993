using Stickle.Models;
using Stickle.Storage;
using Stickle.Time;

namespace Stickle.Translation;

/// <summary>
/// Evaluates filters as of the end of an earlier day. Each table gives way to a common table expression that shows it as it
/// then stood, so a condition that reads through <see cref="TranslationContext.Tables"/> needs no code of its own for this.
/// </summary>
internal sealed class Past : IDisposable
{
    private static readonly AsyncLocal<Past?> Ambient = new();

    private static readonly Dictionary<KeyType, SubjectTables> Views = Enum.GetValues<KeyType>()
        .ToDictionary(key => key, key => new SubjectTables(key, name => Sql.Raw($"stickle_past_{key}_{name}")));

    private readonly int _day;

    private Past(int day, DayCalendar calendar) => (_day, Now) = (day, EndOf(day, calendar));

    public static Past? Current => Ambient.Value;

    /// <summary>The last instant of the day.</summary>
    public Instant Now { get; }

    /// <summary>Until it is disposed, every filter that this flow applies is as of the end of the day.</summary>
    public static Past Enter(int day, DayCalendar calendar) => Ambient.Value = new(day, calendar);

    public static Instant EndOf(int day, DayCalendar calendar) => new(calendar.StartOf(day + 1).Microseconds - 1);

    public static SubjectTables TablesFor(StoredModel model) => Views[model.KeyType];

    /// <summary>Puts the definitions of the tables that a condition reads in front of it.</summary>
    public SubjectSet Define(SubjectSet set, TranslationContext context)
    {
        var (text, storage) = (set.Query.ToString(), context.Storage);
        List<Sql> used =
        [
            .. from views in Views.Values
               let isRestricted = context.Subjects is not null && views.KeyType == context.Model.KeyType
               let stored = isRestricted ? storage.TablesBySubject(context.Model) : storage.Tables.For(views.KeyType)
               from view in Definitions(views, stored, storage.RunningTotals)
               where text.Contains(view.Name.ToString(), StringComparison.Ordinal)
               select (Sql)$"{view.Name} AS NOT MATERIALIZED ({view.Rows})",
        ];
        return used is [] ? set : set with
        {
            Query = $"WITH {Sql.Join(",\n", used)}\nSELECT subject FROM (\n{set.Query}\n) past",
        };
    }

    public void Dispose() => Ambient.Value = null;

    private (Sql Name, Sql Rows)[] Definitions(SubjectTables view, SubjectTables stored, IRunningTotals? totals) =>
    [
        (view.Subjects, $"SELECT * FROM {stored.Subjects}"),
        (view.Events, $"SELECT * FROM {stored.Events} WHERE at <= {Now}"),
        (view.Daily, $"SELECT * FROM {stored.Daily} WHERE day <= {_day}"),
        (view.Totals, totals?.Through(stored.Totals, _day) ?? Sql.Empty),
        (view.AttributeHistory, $"""
            SELECT {AttributeSql.Columns}, day, CASE WHEN replaced_at <= {Now} THEN replaced_at END AS replaced_at
            FROM {stored.AttributeHistory} WHERE at <= {Now}
            """),
        (view.SegmentHistory, $"SELECT * FROM {stored.SegmentHistory} WHERE at <= {Now}"),
        (view.Sessions, $"""
            SELECT subject, model, started_at, CASE WHEN ended_at > {Now} THEN {Now} ELSE ended_at END AS ended_at
            FROM {stored.Sessions} WHERE started_at <= {Now}
            """),
        (view.Attributes, $"""
            SELECT {AttributeSql.Columns} FROM (
                SELECT *, row_number() OVER (PARTITION BY metric, subject ORDER BY {AttributeSql.LatestFirst}) AS place
                FROM {stored.AttributeHistory} WHERE at <= {Now}
            ) ranked WHERE place = 1
            """),
        (view.SegmentMembers, $"""
            SELECT subject, segment, max(at) AS entered_at FROM {stored.SegmentHistory} WHERE at <= {Now}
            GROUP BY segment, subject HAVING {MembershipQuery.EndsInside}
            """),
    ];
}
