using Stickle.Models;
using Stickle.Time;

namespace Stickle.Storage;

/// <summary>The few expressions that the two databases spell differently. The arithmetic is on exact decimals.</summary>
internal abstract class SqlDialect
{
    /// <summary>
    /// Up to how many conditions a filter left-joins, because <c>key IN (subquery)</c> can be slow under OR and NOT.
    /// </summary>
    public abstract int MostJoins { get; }

    /// <summary>The collation that orders text by its UTF-8 bytes, which is the one order that both databases have.</summary>
    public abstract string ByteCollation { get; }

    /// <summary>Ends a query, so that it locks its rows and leaves out those that another transaction has.</summary>
    public abstract Sql SkipLocked { get; }

    public abstract PropertySql Properties { get; }

    public abstract Sql Sum(Sql number);

    public abstract Sql Min(Sql number);

    public abstract Sql Max(Sql number);

    public abstract Sql Subtract(Sql left, Sql right);

    public abstract Sql Multiply(Sql left, Sql right);

    public abstract Sql Abs(Sql number);

    public abstract Sql Compare(Sql left, Sql comparison, Sql right);

    public abstract Sql Contains(Sql text, Sql part);

    public abstract Sql BeginsWith(Sql text, Sql part);

    public abstract Sql EndsWith(Sql text, Sql part);

    /// <summary>The SHA-256 of a text's UTF-8.</summary>
    public abstract Sql Sha256(Sql text);

    /// <summary>The microseconds from one instant to another.</summary>
    public abstract Sql Elapsed(Sql from, Sql to);

    /// <summary>The day of a fact's time, as <see cref="DayCalendar.DayOf"/> gives it, if it is one of these days.</summary>
    public abstract Sql DayOf(Sql at, DayCalendar calendar, int firstDay = int.MinValue, int lastDay = int.MaxValue);

    /// <summary>Something to group days by, for periods that start on these days and end with the last day.</summary>
    public abstract Sql PeriodOf(Sql day, int[] starts, int lastDay);

    /// <summary>Whether one instant is at most this long after another.</summary>
    public abstract Sql IsWithin(Sql from, Sql to, TimeSpan span);

    /// <summary>
    /// Takes two queries of <c>subject</c> and <c>at</c>. Gives the rows of the first, with the subject's next later time in the
    /// second as <c>followed</c>, which may be null. Only <paramref name="orNone"/> keeps subjects that the second lacks.
    /// Null where the database has no faster way than a window function.
    /// </summary>
    public virtual Sql? WithNext(Sql firsts, Sql nexts, bool orNone) => null;

    /// <summary>A query for subjects that fails with a message if another has a row, even where it has none itself.</summary>
    public abstract Sql FailingIf(Sql rows, Sql message, Sql subjects);

    /// <summary>
    /// Each <c>subject</c> that only one of two queries has, maybe more than once, and as <c>wanted</c>, 1 for the first and
    /// 0 for the second. It may also list those of both, once with each number.
    /// </summary>
    public virtual Sql Unmatched(Sql first, Sql second) =>
        $"SELECT subject, 1 AS wanted FROM ({first}) one UNION ALL SELECT subject, 0 FROM ({second}) other";

    /// <summary>
    /// Rows whose keys come from the app's tables, in a form for a join or a union with Stickle's, wherever each is stored.
    /// </summary>
    public virtual Sql Detached(Sql rows) => rows;

    /// <summary>A query for subjects, in a form that any other query can join.</summary>
    public virtual Sql Joinable(Sql subjects) => subjects;

    /// <summary>
    /// Whether a subject is one of these keys, given in their stored form. The text is the same for any number of them.
    /// </summary>
    public abstract Sql IsOneOf(Sql subject, KeyType keyType, IReadOnlyCollection<object> keys);

    /// <summary>Whether a stored number is one of these. The text is the same for any number of them.</summary>
    public abstract Sql IsOneOf(Sql number, IReadOnlyCollection<decimal> numbers);

    /// <summary>A query for these keys, given in their stored form, in a column <c>subject</c>.</summary>
    public abstract Sql RowsOf(KeyType keyType, IReadOnlyCollection<object> keys);

    /// <summary>
    /// Whether a subject is in a column of a few of the app's rows, in a form that an index on the subject serves.
    /// </summary>
    public abstract Sql IsAmong(Sql subject, Sql column, Sql rows);

    /// <summary>Whether a subject is one of some keys, in a form that is answered by looking each one up.</summary>
    public virtual Sql IsOneOfFew(Sql subject, KeyType keyType, IReadOnlyCollection<object> keys) =>
        IsOneOf(subject, keyType, keys);

    /// <summary>
    /// Distinct pairs of <c>member</c> and <c>subject</c> in the form that is best joined on the member, as <c>pairs</c>, and
    /// the expression that then gives each subject.
    /// </summary>
    public virtual (Sql Subject, Sql Rows) GroupsByMember(Sql pairs) => (Sql.Raw("pairs.subject"), pairs);
}
