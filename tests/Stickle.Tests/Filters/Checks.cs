namespace Stickle.Tests.Filters;

internal static class Checks
{
    public static async Task FindsAsync(this TestApp<AppDb> app, int[] keys, Filter filter) =>
        Assert.Equal($"{filter}: {string.Join(' ', keys)}", $"{filter}: {string.Join(' ', await app.MatchAsync(filter))}");

    /// <summary>Gives the values to the users 1, 2, 3 and so on.</summary>
    public static Task EachHasAsync(this TestApp<AppDb> app, string attribute, params object?[] values) =>
        Task.WhenAll(values.Select((value, index) => app.Tracker.SetAttributeAsync(TestApp.U(index + 1), attribute, value)));

    /// <summary>The users 1, 2, 3 and so on each do it once, at these times.</summary>
    public static Task EachDidAsync(this TestApp<AppDb> app, string name, params StickleTime[] times) =>
        Task.WhenAll(times.Select((at, index) => app.Tracker.TrackAsync(TestApp.U(index + 1), name, at: at)));

    public static Task DidAtAsync(this TestApp<AppDb> app, int user, string name, params StickleTime[] times) =>
        Task.WhenAll(times.Select(at => app.Tracker.TrackAsync(TestApp.U(user), name, at: at)));

    public static Task PaidAsync(this TestApp<AppDb> app, int user, StickleTime at, params decimal?[] values) =>
        Task.WhenAll(values.Select(value => app.Tracker.TrackAsync(TestApp.U(user), "buy", value, at: at)));

    public static Filter Did(string name, StickleTime start, StickleTime end) =>
        Filter.EventCount(name).Count().BetweenDates(start, end).GreaterThan(0);
}
