namespace Stickle.Benchmarks;

/// <summary>Attribute history, lists, accounts and samples, each against SQL written for that one question.</summary>
internal sealed class AccountBenchmark : IBenchmark
{
    public string Name => "accounts";

    public async Task RunAsync(Bench bench)
    {
        var data = await bench.DataAsync();
        using var host = await AccountData.StartAsync(data);
        var (plan, month) = (Filter.Text("plan"), TimeSpan.FromDays(30));
        var (start, end) = ($"'{Activity.End - month:O}'", $"'{Activity.End:O}'");
        var often = Filter.EventCount(Activity.NameOf(0)).Count().InLast(month).GreaterThan(5);
        var oftenSql =
            $"SELECT subject FROM raw WHERE name = 0 AND at BETWEEN {start} AND {end} GROUP BY subject HAVING count(*) > 5";

        await UsersAsync(
            "attribute_in", plan.In("pro", "team"), "SELECT subject FROM current_plans WHERE value IN ('pro', 'team')");
        await UsersAsync("attribute_as_of", plan.AsOf("-30d").EqualTo("pro"), $"""
            SELECT subject FROM (
                SELECT DISTINCT ON (subject) subject, value FROM plans WHERE at <= {start} ORDER BY subject DESC, at DESC
            ) latest WHERE value = 'pro'
            """);
        await UsersAsync("attribute_held", plan.HeldFor(month).EqualTo("pro"), $"""
            SELECT subject FROM plans WHERE at <= {end} GROUP BY subject
            HAVING max(at) FILTER (WHERE value = 'pro' AND at <= {start})
                > coalesce(max(at) FILTER (WHERE value <> 'pro'), '-infinity')
            """);
        await UsersAsync("attribute_changed", plan.ChangedFrom("free").To("pro").InLast(month), $"""
            SELECT subject FROM (
                SELECT subject, at, value, lag(value) OVER (PARTITION BY subject ORDER BY at) AS earlier
                    FROM plans WHERE at <= {end}
            ) changes WHERE at >= {start} AND earlier = 'free' AND value = 'pro'
            """);
        await CompareAsync("sample", db => db.Users.StickleWhere(Filter.Sample(25, "holdout")).LongCountAsync(), """
            SELECT count(*) FROM staff WHERE sha256(convert_to('holdout:' || id, 'UTF8')) < '\x40'
            """);
        await UsersAsync("member_of", Filter.MemberOf(Filter.Text("tier").EqualTo("enterprise")), null, """
            company IN (SELECT subject FROM tiers WHERE value = 'enterprise')
            """);
        await CompaniesAsync(
            "members_any", Filter.Members(often).Any(), $"id IN (SELECT company FROM staff WHERE id IN ({oftenSql}))");
        await CompaniesAsync("members_all", Filter.Members(!often).All(), $"""
            NOT EXISTS (SELECT 1 FROM staff WHERE company = companies.id AND staff.id IN ({oftenSql}))
            """);
        await CompaniesAsync("members_at_least", Filter.Members(often).AtLeast(3), $"""
            id IN (SELECT company FROM staff WHERE id IN ({oftenSql}) GROUP BY company HAVING count(*) >= 3)
            """);
        await host.StopAsync();

        Task UsersAsync(string name, Filter filter, string? subjects, string? where = null) => CompareAsync(
            name,
            db => db.Users.StickleWhere(filter).LongCountAsync(),
            $"SELECT count(*) FROM staff WHERE {where ?? $"id IN ({subjects})"}");

        Task CompaniesAsync(string name, Filter filter, string where) => CompareAsync(
            name, db => db.Companies.StickleWhere(filter).LongCountAsync(), $"SELECT count(*) FROM companies WHERE {where}");

        Task CompareAsync(string name, Func<AccountData, Task<long>> count, string sql) => bench.Report.CompareAsync(
            name,
            async () =>
            {
                await using var scope = host.Services.CreateAsyncScope();
                return await count(scope.ServiceProvider.GetRequiredService<AccountData>());
            },
            () => data.SqlAsync(sql));
    }
}
