namespace Stickle.Tests.Examples;

/// <summary>Short ways to say what users did and who should match. Times are in days before <see cref="TestApp.Noon"/>.</summary>
internal static class Story
{
    public static DateTime DaysAgo(double days) => TestApp.Noon.UtcDateTime.AddDays(-days);

    public static Task DidAsync(
        this TestApp<ShopDb> app, int user, string name, int times, double daysAgo, decimal? value = null) =>
        Repeat(
            times, _ => app.Tracker.TrackAsync(StickleSubject.Of<User>(user), name, value, at: DaysAgo(daysAgo), offline: true));

    public static Task RequestedAsync(this TestApp<ShopDb> app, int user, string path, int times, double daysAgo) =>
        Repeat(times, _ => app.Tracker.TrackRequestAsync(StickleSubject.Of<User>(user), path, at: DaysAgo(daysAgo)));

    /// <summary>Visits an hour apart, so that each is a session.</summary>
    public static Task VisitedAsync(this TestApp<ShopDb> app, int user, int times, double daysAgo) =>
        Repeat(
            times, hour => app.Tracker.TrackAsync(StickleSubject.Of<User>(user), "visit", at: DaysAgo(daysAgo).AddHours(-hour)));

    public static Task HadAsync(this TestApp<ShopDb> app, int user, string attribute, object? value, double daysAgo = 0) =>
        app.Tracker.SetAttributeAsync(StickleSubject.Of<User>(user), attribute, value, DaysAgo(daysAgo));

    /// <summary>Gives the values to the users 1, 2, 3 and so on.</summary>
    public static Task EachHadAsync(this TestApp<ShopDb> app, string attribute, params object?[] values) =>
        Repeat(values.Length, index => app.HadAsync(index + 1, attribute, values[index]));

    public static async Task AreAsync(this IQueryable<User> users, params int[] keys) =>
        Assert.Equal(keys, await users.Select(user => user.Id).OrderBy(key => key).ToListAsync());

    public static Task FindsAsync(this TestApp<ShopDb> app, int[] keys, Filter filter) =>
        app.Db.Users.StickleWhere(filter).AreAsync(keys);

    private static Task Repeat(int times, Func<int, Task> send) => Task.WhenAll(Enumerable.Range(0, times).Select(send));
}
