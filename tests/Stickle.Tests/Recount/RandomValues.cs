using System.Globalization;

namespace Stickle.Tests.Recount;

/// <summary>Attribute values. Each attribute has a usual type, and now and then holds a null or a value of another.</summary>
internal static class RandomValues
{
    public static readonly string[] Attributes = ["score", "label", "flag", "when"];

    public static readonly string[] Texts =
    [
        "", "n/a", "pro", "Pro", "pro plus", "a_b", "axb", "50%", "50 x", @"c:\dir",
        "Émile", "émile", "ΩΜΕΓΑ", "o'k", "\uFF5E", "😀",
    ];

    public static string AttributeFor(Random random, string usual) => random.OneIn(8) ? random.Pick(Attributes) : usual;

    public static Reading Any(Random random, World world, string attribute) =>
        random.OneIn(8) ? Reading.Null : AttributeFor(random, attribute) switch
        {
            "score" => Number(random),
            "flag" => Boolean(random),
            "when" => Time(random, world),
            _ => Text(random.Pick(Texts)),
        };

    private static Reading Text(string text) => new(text, text);

    private static Reading Number(Random random)
    {
        var number = random.OneIn(2)
            ? random.Next(-3, 12)
            : random.Pick(0.1m, 0.2m, 0.3m, -2.5m, 100m, 0.00000001m, 98765432101.25m);
        var text = number.ToString(CultureInfo.InvariantCulture);
        return new(random.OneIn(3) ? text : number, text) { Number = number };
    }

    private static Reading Boolean(Random random)
    {
        var flag = random.OneIn(2);
        var text = flag ? "true" : "false";
        return new(random.OneIn(3) ? text : flag, text) { Boolean = flag };
    }

    private static Reading Time(Random random, World world)
    {
        var instant = random.OneIn(3) ? world.Now.AddHours(random.Next(72)) : world.AnyInstant(random);
        var day = world.DayOf(instant);
        var zoneless = instant.UtcDateTime.ToString("yyyy-MM-ddTHH:mm:ss.FFFFFF", CultureInfo.InvariantCulture);
        return random.Next(5) switch
        {
            0 => new(day, $"{day:O}") { Day = day },
            1 => Text($"{day:O}") with { Day = day },
            2 => Text(zoneless) with { Instant = instant },
            3 => Text($"{instant.ToOffset(TimeSpan.FromHours(2)):O}") with { Instant = instant },
            _ => new(instant.ToOffset(TimeSpan.FromHours(-7)), zoneless + "Z") { Instant = instant },
        };
    }
}
