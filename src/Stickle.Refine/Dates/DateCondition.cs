using Stickle.Refine.Matching;
using Stickle.Time;

namespace Stickle.Refine;

/// <summary>
/// Filters by whole days. A <see cref="DateOnly"/> or <see cref="DateTime"/> attribute is a day of the calendar, in no zone; a
/// <see cref="DateTimeOffset"/> is an instant, and a whole number is seconds since 1970.
/// </summary>
/// <param name="id">What blueprints hold.</param>
public class DateCondition(string id) : RefineCondition(id)
{
    private string? _databaseZone;
    private string? _userZone;
    private Func<RefineContext, string?>? _viewersZone;
    private bool _namesZone;

    /// <inheritdoc/>
    protected override string TypeName => "date";

    /// <inheritdoc/>
    protected override bool UsesAttribute => true;

    /// <summary>The day that it is in the user's zone.</summary>
    protected DateOnly Today => DayCalendar.DateOf(UserCalendar.DayOf(Context.Runtime.Now));

    private protected bool HasTime { get; set; }

    private bool HoldsInstants => Path is not null && Path.Type != typeof(DateOnly) && (HasTime || Path.Type != typeof(DateTime));

    private Func<RefineContext, string?>? ViewersZone => _userZone is null ? _viewersZone ?? Context.Settings.UserTimeZone : null;

    // A viewer's zone often comes from their browser or profile, so one that is unknown here is no reason to fail.
    private DayCalendar UserCalendar =>
        (_userZone ?? ViewersZone?.Invoke(Context)) is { } zone && IsZone(zone)
            ? DayCalendar.For(zone)
            : Context.Runtime.Schema.Ready(Context.Runtime.ContextOf(Context.Services)).Calendar;

    /// <summary>Takes a <see cref="DateTime"/> attribute as an instant, as <see cref="DateWithTimeCondition"/> does.</summary>
    public DateCondition AttributeIsDateWithTime() => Change(() => HasTime = true);

    /// <summary>The IANA zone whose clock a <see cref="DateTime"/> attribute with a time is stored in. By default, UTC.</summary>
    public DateCondition DatabaseTimeZone(string zone) => Change(() => _databaseZone = zone);

    /// <summary>The IANA zone of the days that users name, in place of the app's.</summary>
    public DateCondition UserTimeZone(string zone) => Change(() => _userZone = zone);

    /// <summary>Takes the zone from the viewer. For null or an unknown zone it is that of Stickle's days.</summary>
    public DateCondition UserTimeZone(Func<RefineContext, string?> zone) =>
        Change(() => (_userZone, _viewersZone) = (null, zone));

    /// <summary>Ends the criterion's text with the user's zone, as in "(UTC)".</summary>
    public DateCondition WithHumanReadableTimeZone() => Change(() => _namesZone = true);

    /// <inheritdoc/>
    protected override bool Accepts(Type attributeType) =>
        new[] { typeof(DateOnly), typeof(DateTime), typeof(DateTimeOffset), typeof(int), typeof(long) }.Contains(attributeType);

    /// <inheritdoc/>
    protected override IEnumerable<Clause> StandardClauses() =>
    [
        .. new Clause[]
        {
            new(Clauses.EqualTo, "Is On"),
            new(Clauses.NotEqualTo, "Is Not On"),
            new(Clauses.LessThanOrEqualTo, "Is On Or Before"),
            new(Clauses.GreaterThanOrEqualTo, "Is On Or After"),
        }.Select(clause => clause.RequiresInputs("date1")),
        .. new Clause[] { new(Clauses.Between, "Is Between"), new(Clauses.NotBetween, "Is Not Between") }.Select(clause => clause
            .RequiresInputs("date1", "date2")
            .WithRule("date2", input => input.Date("date1") <= input.Date("date2"), "The end date is before the start.")),
        .. new Clause[]
        {
            new(Clauses.GreaterThan, "Is More Than"),
            new(Clauses.Exactly, "Is Exactly"),
            new(Clauses.LessThan, "Is Less Than"),
        }.Select(clause => clause.RequiresInputs("days", "modifier")),
        .. PresenceClauses(),
    ];

    /// <summary>
    /// Turns a custom clause into a standard one that takes dates, or changes the dates. Relative clauses arrive as
    /// <c>eq</c>, <c>lte</c> or <c>gte</c> with their day worked out.
    /// </summary>
    protected virtual (DateOnly? Date1, DateOnly? Date2, string Clause) ModifyDatesAndClause(
        DateOnly? date1, DateOnly? date2, string clause) => (date1, date2, clause);

    /// <inheritdoc/>
    protected override ValueTask<Match> ApplyAsync(CriterionInput input, CancellationToken cancellationToken) =>
        new(Apply(input));

    /// <inheritdoc/>
    protected override Match ApplyCustomClause(CriterionInput input) => Apply(input);

    /// <inheritdoc/>
    protected override string Describe(CriterionInput input) =>
        base.Describe(input) + (_namesZone ? $" ({UserCalendar.Name})" : "");

    private protected override IEnumerable<string> OwnFaults() => new[] { _databaseZone, _userZone }
        .Where(zone => zone is not null && !IsZone(zone))
        .Select(zone => $"'{zone}' is not a time zone. Use an IANA name such as Europe/Paris.");

    private static bool IsZone(string zone) => TimeZoneInfo.TryFindSystemTimeZoneById(zone, out _);

    private Match Apply(CriterionInput input)
    {
        ArgumentNullException.ThrowIfNull(input);
        var relative = input.Clause is Clauses.GreaterThan or Clauses.LessThan or Clauses.Exactly;
        var (day, absolute) = relative ? Resolve(input) : (input.Date("date1"), input.Clause);
        var (first, second, final) = ModifyDatesAndClause(day, input.Date("date2"), absolute);
        var match = Clauses.Apply(final, clause => clause switch
        {
            Clauses.Set => Path!.IsSet,
            Clauses.EqualTo => Match.All(From(first!.Value), Before(first.Value.AddDays(1))),
            Clauses.Between => Match.All(From(first!.Value), Before(second!.Value.AddDays(1))),
            Clauses.GreaterThanOrEqualTo => From(first!.Value),
            Clauses.LessThanOrEqualTo => Before(first!.Value.AddDays(1)),
            _ => base.ApplyCustomClause(input),
        });
        var zoned = final is not (Clauses.Set or Clauses.NotSet) && (HoldsInstants || relative || IsCustomClause(input.Clause));
        return match.ForThisViewer(zoned && ViewersZone is not null);
    }

    private (DateOnly? Day, string Clause) Resolve(CriterionInput input)
    {
        var ago = input.Text("modifier") == "ago";
        var day = Today.AddDays((int)input.Number("days")!.Value * (ago ? -1 : 1));
        return input.Clause == Clauses.Exactly ? (day, Clauses.EqualTo)
            : input.Clause == Clauses.GreaterThan == ago ? (day.AddDays(-1), Clauses.LessThanOrEqualTo)
            : (day.AddDays(1), Clauses.GreaterThanOrEqualTo);
    }

    private Match From(DateOnly day) => Match.All(Path!.IsSet, Match.Not(Before(day)));

    private Match Before(DateOnly day)
    {
        if (Path!.Type == typeof(DateOnly))
        {
            return AttributeMatches<DateOnly>(date => date < day);
        }

        var start = new DateTimeOffset(UserCalendar.StartOf(DayCalendar.NumberOf(day)).Utc);
        if (Path.Type != typeof(DateTime))
        {
            var seconds = start.ToUnixTimeSeconds();
            return Path.Type == typeof(DateTimeOffset)
                ? AttributeMatches<DateTimeOffset>(time => ColumnFunctions.IsBefore(time, start))
                : AttributeMatches<long>(time => time < seconds);
        }

        var clock = HasTime
            ? TimeZoneInfo.ConvertTime(start, DayCalendar.For(_databaseZone ?? "UTC").Zone).DateTime
            : day.ToDateTime(default);
        var asUtc = DateTime.SpecifyKind(clock, DateTimeKind.Utc);
        return AttributeMatches<DateTime>(time => ColumnFunctions.IsBefore(time, asUtc, clock));
    }

    private DateCondition Change(Action change)
    {
        change();
        return this;
    }
}
