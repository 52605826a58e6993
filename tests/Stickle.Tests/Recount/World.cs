namespace Stickle.Tests.Recount;

/// <summary>Everything that the recount knows: a zone, a clock and the subjects' raw facts.</summary>
internal sealed class World
{
    public const int Days = 230;

    private static readonly TimeSpan Quarter = TimeSpan.FromMinutes(15);

    private readonly TimeZoneInfo _zone;

    public World(Random random, string zone, DateTimeOffset now, TimeSpan sessionGap)
    {
        (_zone, Now, SessionGap) = (TimeZoneInfo.FindSystemTimeZoneById(zone), now, sessionGap);
        var days = Enumerable.Range(-Days, Days).Select(DayOf(now).AddDays).ToList();
        ClockChanges = [.. days.Where(day => StartOf(day.AddDays(1)) - StartOf(day) != TimeSpan.FromHours(24))];
        BusyDays =
        [
            .. ClockChanges.SelectMany(day => new[] { day.AddDays(-1), day, day.AddDays(1) }),
            .. Enumerable.Range(-2, 4).Select(DayOf(now).AddDays),
            .. days.Where(day => day.Day == 1 && day.Month % 3 == 1),
            .. Dice.Many(6, () => random.Pick(days)),
        ];
        Edges =
        [
            now,
            .. BusyDays.Select(StartOf),
            .. BusyDays.Select(day => StartOf(day) + (Quarter * random.Next(100))),
            .. Dice.Many(5, () => now.AddHours(-random.Pick(1, 24, 7 * 24, 30 * 24, 90 * 24))),
        ];
    }

    public DateTimeOffset Now { get; set; }

    public TimeSpan SessionGap { get; }

    /// <summary>Those who have a row, of the model that is being asked about.</summary>
    public List<Subject> Subjects { get; } = [.. Enumerable.Range(1, 30).Select(key => new Subject(key))];

    /// <summary>Where there are groups: the subjects of each model, members before their groups.</summary>
    public List<List<Subject>> Models { get; } = [];

    /// <summary>How many questions about other models the one being made lies within.</summary>
    public int Nesting { get; private set; }

    public List<string> Segments { get; } = [];

    public IReadOnlyList<DateOnly> ClockChanges { get; }

    public IReadOnlyList<DateOnly> BusyDays { get; }

    /// <summary>Facts and bounds are both drawn from these, so that they often meet exactly.</summary>
    public IReadOnlyList<DateTimeOffset> Edges { get; }

    /// <summary>Makes a question about the subjects of another model.</summary>
    public Question About(List<Subject> others, Func<Question> ask)
    {
        List<Subject> own = [.. Subjects];
        Subjects.Clear();
        Subjects.AddRange(others);
        Nesting++;
        var question = ask();
        Nesting--;
        Subjects.Clear();
        Subjects.AddRange(own);
        return question;
    }

    public DateOnly DayOf(DateTimeOffset instant) => DateOnly.FromDateTime(TimeZoneInfo.ConvertTime(instant, _zone).DateTime);

    public DateTimeOffset StartOf(DateOnly day)
    {
        var instant = new DateTimeOffset(day.AddDays(-1), TimeOnly.MinValue, TimeSpan.Zero);
        while (DayOf(instant) < day)
        {
            instant += Quarter;
        }

        return instant;
    }

    public DateTimeOffset AnyInstant(Random random) => random.Next(6) switch
    {
        0 or 1 => random.Pick(Edges),
        2 => random.Pick(Edges).AddMicroseconds(random.Pick(-1, 1)),
        3 => random.Pick(Edges).AddMinutes(random.Next(-90, 90)),
        4 => Now.AddSeconds(-random.Next(-86_400, 20 * 86_400)),
        _ => Now.AddSeconds(-random.Next(Days * 86_400)),
    };

    public DateOnly AnyDay(Random random) => random.OneIn(2) ? random.Pick(BusyDays) : DayOf(AnyInstant(random));
}
