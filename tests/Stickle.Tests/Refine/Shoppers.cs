using Stickle.Refine;
using Stickle.Tests.Segments;
using static Stickle.Tests.TestApp;

namespace Stickle.Tests.Refine;

/// <summary>Four users in two companies, and a third company with none, with facts of every kind.</summary>
internal static class Shoppers
{
    public static async Task<TestApp<AppDb>> OpenAsync(Db db, Action<StickleBuilder>? configure = null)
    {
        var app = await StartAsync<AppDb>(db, new() { Now = Noon.AddDays(-2), Stickle = configure });
        await app.AddAsync(
            new Company { Id = 1 },
            new Company { Id = 2 },
            new Company { Id = 3 },
            new User { Id = 1, Name = "Ada", CompanyId = 1 },
            new User { Id = 2, Name = "Bo", CompanyId = 1 },
            new User { Id = 3, Name = "Al", CompanyId = 2 },
            new User { Id = 4, Name = "Di" });

        await app.SaveAsync("Picked", Filter.Text("pick").EqualTo("y"));
        await Task.WhenAll(Set(1, "pick", "y", 2), Set(2, "pick", "y", 2));
        await app.Exporter.ExportAllAsync();
        app.Clock.Advance(TimeSpan.FromDays(2));
        await Task.WhenAll(Set(2, "pick", "n", 1), Set(3, "pick", "y", 1));
        await app.Exporter.ExportAllAsync();

        await Task.WhenAll(
            Did(1, "signup", 40),
            Did(1, "purchase", 20, 10, new { Plan = "pro", Total = 100 }),
            Did(1, "purchase", 5, 30, new { Plan = "free", Total = 5 }),
            Did(1, "login", 1),
            Did(1, "login", 2),
            Did(1, "login", 9),
            Did(2, "signup", 10),
            Did(2, "ticket", 9),
            Did(2, "purchase", 8, 100, new { Plan = "pro", Total = 7 }),
            Did(3, "signup", 100),
            Did(3, "login", 50),
            Did(3, "login", 45),
            app.Tracker.TrackRequestAsync(U(1), "/docs/api", at: Noon.AddDays(-3)),
            app.Tracker.TrackRequestAsync(U(2), "/pricing", at: Noon.AddDays(-1)),
            Set(1, "plan", "free", 60),
            Set(1, "plan", "pro", 20),
            Set(2, "plan", "pro", 90),
            Set(3, "plan", "Free trial", 5),
            Set(4, "plan", "", 5),
            Set(1, "score", 10, 40),
            Set(1, "score", 50, 3),
            Set(2, "score", 80, 40),
            Set(2, "score", 20, 3),
            Set(3, "score", "n/a", 1),
            Set(1, "vip", true, 3),
            Set(2, "vip", "FALSE", 3),
            Set(1, "renews", "2026-06-20", 3),
            Set(2, "renews", "2026-01-10", 3),
            Set(1, "paid_at", Noon.AddHours(-5), 0),
            Set(2, "paid_at", Noon.AddDays(-40), 0),
            Set(1, "zip", "01234", 3),
            Set(2, "zip", "98765", 3),
            app.Tracker.SetAttributeAsync(StickleSubject.Of<Company>(2), "tier", "gold"));
        return app;

        Task Did(int user, string name, int daysAgo, decimal? value = null, object? properties = null) =>
            app.Tracker.TrackAsync(U(user), name, value: value, properties: properties, at: Noon.AddDays(-daysAgo));

        Task Set(int user, string name, object value, int daysAgo) =>
            app.Tracker.SetAttributeAsync(U(user), name, value, at: Noon.AddDays(-daysAgo));
    }

    /// <summary>Checks lines of a criterion, an arrow, and its rows or errors. It gives the valid results.</summary>
    public static async Task<List<RefinedQuery>> CheckAsync<TEntity>(this TestApp<AppDb> app, string filter, string table)
        where TEntity : class
    {
        var (valid, wrong) = (new List<RefinedQuery>(), new List<string>());
        foreach (var line in table.Split('\n').Select(line => line.Split("->", StringSplitOptions.TrimEntries)))
        {
            var refined = await app.Get<IRefiner>().ApplyAsync<TEntity>(filter, Visit.One(line[0].Replace("@", "stickle:")));
            var outcome = refined.IsValid
                ? string.Join(' ', await refined.Query.Select(row => EF.Property<int>(row, "Id")).OrderBy(id => id).ToListAsync())
                : string.Join(' ', refined.Errors.Select(error => $"{error.Field}: {error.Message}"));
            valid.AddRange(refined.IsValid ? [refined] : Array.Empty<RefinedQuery>());
            wrong.AddRange(outcome == line[1] ? [] : new[] { $"{line[0]} gave [{outcome}], not [{line[1]}]" });
        }

        Assert.True(wrong is [], string.Join('\n', wrong));
        return valid;
    }
}
