namespace Stickle.Benchmarks;

internal readonly record struct RawEvent(long Subject, DateTime At, int Name)
{
    /// <summary>The properties of the one event that has any, which is a tenth of all. They follow from its time.</summary>
    public Purchase? Purchase => Name == Benchmarks.Purchase.Name && (long)(At - Activity.Start).TotalSeconds is var n
        ? new((n % 3) switch { 0 => "free", 1 => "pro", _ => "Team" }, n * 7_919 % 10_000 / 100m, At.AddDays(n % 31))
        : null;
}

internal sealed record Purchase(string Plan, decimal Price, DateTime Due)
{
    public const int Name = 1;

    public string ToCsv() => FormattableString.Invariant($"{Plan},{Price},{Due:s}Z");

    public string ToJson() => FormattableString.Invariant($$"""{"plan": "{{Plan}}", "price": {{Price}}, "due": "{{Due:s}}Z"}""");
}

/// <summary>
/// Seeded synthetic events: at scale 1, a million visits of about ten events over 180 days. Both the users and the
/// twenty event names are skewed, so that <c>event0</c> is over a third of all events.
/// </summary>
internal sealed record Activity(double Scale)
{
    public const int Days = 180;
    public const int Names = 20;

    public static DateTime Start { get; } = new(2026, 6, 1, 0, 0, 0, DateTimeKind.Utc);

    public static DateTime End => Start.AddDays(Days);

    public int Users => (int)(200_000 * Scale);

    public static string NameOf(int name) => $"event{name}";

    public static int AnyName(Random random) => (int)(Names * Math.Pow(random.NextDouble(), 3));

    public long AnyUser(Random random) => 1 + (long)(Users * Math.Pow(random.NextDouble(), 2.5));

    /// <summary>Visit by visit, in the order in which they start.</summary>
    public IEnumerable<RawEvent> Events()
    {
        var random = new Random(42);
        var starts = Enumerable.Range(0, (int)(1_000_000 * Scale)).Select(_ => random.Next(Days * 86_400)).Order().ToList();
        foreach (var start in starts)
        {
            var subject = AnyUser(random);
            for (var (step, length) = (1, random.Next(1, 20)); step <= length; step++)
            {
                yield return new(subject, Start.AddSeconds(start + (40 * step)), AnyName(random));
            }
        }
    }
}
