using System.Text.Json;
using static Stickle.Tests.TestApp;

namespace Stickle.Tests.Filters;

public class PropertyTests
{
    private static readonly TimeSpan Day = TimeSpan.FromDays(1);

    [Theory, OnBoth]
    public async Task A_property_passes_the_tests_that_the_same_value_passes_as_an_attribute(Db db)
    {
        string[] values =
        [
            "null", "true", "49.90", "-0.0", "1e2", "1e-40", "0.12345678901234567890123456789012345", "12345678901234567890.5",
            .. new[]
            {
                "", "49.9", "49.90", " 100 ", "+.5", "1e2", "1e400", "NaN", "0x10", "TRUE", " false", "t", "{}", "2026-02-30",
                "2026-06-15", "0000-01-01", "2026-06-15T11:59:59.9999999Z", "2026-06-15 14:00+02", "2026-06-15T24:00Z",
                "0001-01-01T00:00:00", "today",
                "Straße", "STRAẞE", "İSTANBUL", "ıI", "ΟΔΟΣ", "οδος", "\u212Aelvin", "𐐀",
            }.Select(text => JsonSerializer.Serialize(text)),
        ];
        await using var app = await StartAsync(db, users: values.Length + 1);
        await app.EachHasAsync("v", [.. values.Select(json => (object)JsonElement.Parse(json))]);
        await TrackAsync(app, [.. values.Select(json => $$"""{"v": {{json}}}"""), "{}"]);
        var (text, number, time) = (Filter.Text("v"), Filter.Number("v"), Filter.Datetime("v"));
        Filter[] tests =
        [
            text.IsNull(), text.EqualTo("49.9"), text.EqualTo("100"), text.EqualTo("0"), text.EqualTo("true"), text.EqualTo(""),
            text.EqualTo("{}"), text.NotEqualTo("49.90"), text.Contains("ASS"), text.EndsWith("ße"), text.BeginsWith("is"),
            text.Contains("ı"), text.EndsWith("οσ"), text.BeginsWith("KEL"), text.Contains("𐐨"), text.EndsWith(".9"),
            number.EqualTo(100), number.EqualTo(0), number.NotEqualTo(49.9m), number.In(0.5m, 0.1234567890123456789012345679m),
            number.GreaterThan(12345678901234567890.4m), Filter.Boolean("v").IsTrue(), Filter.Boolean("v").IsNotTrue(),
            time.IsBefore("now"), time.EqualTo("now"), time.NotEqualTo("now"), Filter.Date("v").EqualTo("2026-06-15"),
        ];

        foreach (var test in tests)
        {
            var asAttribute = await app.MatchAsync(test);
            Assert.True(asAttribute.Count > 0, $"{test} matches no one.");
            await app.FindsAsync([.. asAttribute], Has(test));
        }
    }

    [Theory, OnBoth]
    public async Task A_path_goes_through_objects_alone_and_what_is_no_single_value_is_only_not_null(Db db)
    {
        await using var app = await StartAsync(db, users: 7);
        await TrackAsync(
            app,
            """{"a": {"0": 5}}""",
            """{"a": [5]}""",
            """{"a.0": "5"}""",
            """{"a": 5}""",
            """{"a": 1e400}""",
            """{"a": "5", "a": "five"}""",
            """{"a": {}, "'; --": 5}""");

        await app.FindsAsync([1], Has(Filter.Number("a.0").EqualTo(5)));
        await app.FindsAsync([3], Has(Filter.Number(@"a\.0").EqualTo(5)));
        await app.FindsAsync([7], Has(Filter.Number("'; --").EqualTo(5)));
        await app.FindsAsync([4], Has(Filter.Number("a").GreaterThan(0)));
        await app.FindsAsync([1, 2, 4, 5, 6, 7], Has(Filter.Text("a").IsNotNull()));
        await app.FindsAsync([3, 4, 6], Has(Filter.Text("a").NotEqualTo("x")));
        await app.FindsAsync([], Has(Filter.Text("a").EqualTo("{}") | Filter.Text("a").EqualTo("[5]")));
        await app.FindsAsync([4], Has(Filter.Text("a").Contains("5") | Filter.Text("a").Contains("{")));
        await app.FindsAsync([], Has(Filter.Text("A").IsNotNull()));
        await app.FindsAsync([4], Filter.EventValue("e", "a").Sum().InLast(Day).NotEqualTo(0));
    }

    private static Filter Has(Filter properties) => Filter.EventCount("e").Where(properties).Count().InLast(Day).EqualTo(1);

    private static Task TrackAsync(TestApp<AppDb> app, params string[] properties) => Task.WhenAll(
        properties.Select((json, index) => app.Tracker.TrackAsync(U(index + 1), "e", properties: JsonElement.Parse(json))));
}
