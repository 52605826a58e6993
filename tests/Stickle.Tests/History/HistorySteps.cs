using Stickle.Models;
using Stickle.Segments.Statistics;

namespace Stickle.Tests.History;

internal static class HistorySteps
{
    public static DateOnly June(int day) => new(2026, 6, day);

    public static DateTimeOffset June(int day, int hour) => new(2026, 6, day, hour, 0, 0, TimeSpan.Zero);

    public static Task RecordStatisticsAsync(this TestApp<AppDb> app) => app.Get<DailyStatistics>().RunAsync(default);

    public static async Task<long> WaitingTransitionsAsync(this TestApp<AppDb> app) =>
        (await app.SqlAsync(t => $"SELECT subject FROM {t.For(KeyType.Integer).Outbox}")).Count;

    public static async Task<List<string>> DaysAsync(this TestApp<AppDb> app, string segment)
    {
        var reader = app.Get<ISegmentReader>();
        return Lines(await reader.StatisticsAsync((await reader.FindAsync("user", segment))!, June(1), June(30)));
    }

    /// <summary>Each day's date, size, entries and exits, then each attribute's count, sum, mean, least and most.</summary>
    public static List<string> Lines(IEnumerable<DayStatistics> days) =>
    [
        .. days.Select(day => $"{day.Date.Day}: {day.Size} +{day.Entries} -{day.Exits}" + string.Concat(
            day.Attributes.Select(pair => pair.Value is var of
                ? FormattableString.Invariant($" {pair.Key} {of.Count}/{of.Sum:0.##}/{of.Avg:0.##}/{of.Min:0.##}/{of.Max:0.##}")
                : ""))),
    ];

    public static async Task<List<string>> StaysAsync(this TestApp<AppDb> app, int user) =>
    [
        .. (await app.Get<ISegmentReader>().HistoryAsync(TestApp.U(user))).Select(
            stay => FormattableString.Invariant($"{stay.Segment} {stay.EnteredAt:dd HH:mm} to {stay.ExitedAt:dd HH:mm}").Trim()),
    ];
}
