using Microsoft.EntityFrameworkCore;
using Stickle.Facts;
using Stickle.Groups;
using Stickle.Hosting;
using Stickle.Models;
using Stickle.Schema;
using Stickle.Segments;
using Stickle.Storage;
using Stickle.Time;

namespace Stickle.Translation;

/// <summary>What turns a filter into SQL for one model, at one moment.</summary>
/// <param name="Storage">The database.</param>
/// <param name="Model">Whose facts to read.</param>
/// <param name="Settings">The database's days.</param>
/// <param name="Now">What relative times are measured from.</param>
/// <param name="Segments">The segments that may be named.</param>
/// <param name="Pairs">Who is in which group.</param>
internal sealed record TranslationContext(
    StorageProvider Storage,
    StickleModel Model,
    DatabaseSettings Settings,
    Instant Now,
    SegmentNames Segments,
    MemberPairs Pairs)
{
    /// <summary>If set, only these subjects' facts are read, and the answer holds for them alone.</summary>
    public IReadOnlyCollection<object>? Subjects { get; init; }

    /// <summary>If set, only the facts of the members in this query of pairs are read. <see cref="Pool"/> sets it.</summary>
    public Sql? MembersOf { get; init; }

    public bool IsRestricted => Subjects is not null || MembersOf is not null;

    /// <summary>Whether the caller can use a set of groups. See <see cref="SubjectSet.Through"/>.</summary>
    public bool JoinsForeignKeys { get; init; }

    /// <summary>The ids of the models that account filters have passed through on the way to this one.</summary>
    public IReadOnlyList<int> Via { get; init; } = [];

    /// <summary>If set, <see cref="Tables"/> are as they stood at <see cref="Now"/>, the end of an earlier day.</summary>
    public Past? Past { get; init; }

    /// <summary>The models whose facts this one pools with its own.</summary>
    public IReadOnlyList<StickleModel> MemberModels => Pairs.Catalog.MemberModelsOf(Model);

    public SubjectTables Tables => Past is not null ? Past.TablesFor(Model)
        : IsRestricted ? Storage.TablesBySubject(Model)
        : Storage.Tables.For(Model);

    /// <summary>The first day whose raw events retention keeps.</summary>
    public int? RawFromDay { get; init; }

    public SqlDialect Dialect => Storage.Dialect;

    public DayCalendar Calendar => Settings.Calendar;

    /// <summary>
    /// Ends the <c>WHERE</c> of every read of a table. Planners do not push keys into a grouped subquery themselves.
    /// </summary>
    public Sql Restriction => RestrictionOf($"subject");

    public static TranslationContext For(
        StickleRuntime runtime,
        DbContext caller,
        StickleModel model,
        DatabaseSettings settings) =>
        new(runtime.Storage, model, settings, Past.Current?.Now ?? runtime.Now, runtime.SegmentNames, new(runtime, caller))
        {
            Past = Past.Current,
            RawFromDay = RawHorizon.Of(runtime, settings),
        };

    public Sql RestrictionOf(Sql subject) =>
        MembersOf is not null ? (Sql)$" AND {Dialect.IsAmong(subject, $"member", $"({MembersOf}) restricted")}"
        : Subjects is null ? Sql.Empty
        : (Sql)$" AND {Dialect.IsOneOfFew(subject, Model.KeyType, Subjects)}";

    public Sql MetricId(MetricKind kind, string name) => Sql.Value(Metric.Of(Model.Id, kind, name).Id);
}
