using Stickle.Tests.Recount;

namespace Stickle.Tests.Fuzz;

/// <summary>Values at and just past the ends of what .NET, JSON and the two databases can hold.</summary>
internal static class Edges
{
    public static readonly string[] Numbers = """
        0 -0 -1 1 2 0.5 100 101 366 1000 36500 3652059 2147483647 2147483648 -2147483649 9223372036854775807 9223372036854775808
        1e15 -1e15 1000000000000000.000001 0.0000001 0.1234567890123456789012345678 1e-28 1e-29 1e27 7e28 1e29 1e308 1e999 1e-999
        79228162514264337593543950335 -79228162514264337593543950335 0e9999999999 1E+2 1.0 99999999999 253402300800 1e131072
        """.Split([' ', '\n']);

    public static readonly string[] Times =
    [
        .. """
        now -0d 0d +1d 1m -1m 36500d -36500d 739000d -739000d 2900000d 3652059d -3652059d 10675199d -10675199d -99999999999d
        9223372036854775807m 0001-01-01 0001-01-02 9999-12-30 9999-12-31 0000-01-01 1899-12-31 1900-01-01 2199-12-31 2200-01-01
        2026-02-29 2026-06-15 0001-01-01T00:00:00Z 0001-01-01T00:00:00+14:00 9999-12-31T23:59:59.9999999Z 9999-12-31T23:59:59-14:00
        2026-06-15T24:00:00Z 2026-06-15T23:59:60Z 2026-03-08T02:30:00 2026-06-15T12:00:00+99:00 2026-06-15T12:00:00.1234567891Z
        """.Split([' ', '\n']),
    ];

    /// <summary>As they stand between the quotes of JSON.</summary>
    private static readonly string[] Texts =
    [
        "", " ", "\\u0000", "a\\u0000b", "\\ud800", "\\udc00x", "\\\\u0000", "\\ufffd", "\\ufeff", "\\uffff", "😀", "İß", "٣", "\\n",
        "'", "\\\"", "\\\\", "%", "_", "{0}", "{", "@p0", "$1", "?", ";--", ".", "a..b", "a.", "$", "[0]", "*", ",", "1,,2", "NaN",
        "Infinity", "true", "null", "/", "//", "/%", "/%00", "/%ED%A0%80", "?a=%", "#", "http://", "http://[", "stickle:", "a.b",
    ];

    public static string Text(Random random) => random.OneIn(6)
        ? string.Concat(Enumerable.Repeat(random.Pick("x", "é", "😀", "9", "ß", "a."), random.Pick(100, 200, 201, 400, 2000, 17_000)))
        : random.Pick(Texts);

    public static string Json(Random random) => random.Next(5) switch
    {
        0 => random.Pick(Numbers),
        1 => $"\"{random.Pick(random.Pick(Times, Numbers))}\"",
        2 => $"\"{Text(random)}\"",
        _ => random.Pick("null", "true", "false", "[]", "{}", "[[]]", "[null]", "[{}]", $"{{\"{Text(random)}\":1}}"),
    };
}
