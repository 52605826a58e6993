using Microsoft.Extensions.Caching.Distributed;
using Stickle.Refine;
using Stickle.Refine.Stabilizing;

namespace Stickle.Tests.Refine;

[Collection(nameof(Staff))]
public class StabilizerTests(Staff staff)
{
    private const string Damaged = "stable_id: This link to a filter is damaged, or has expired.";

    [Theory, OnBoth]
    public async Task An_id_outlives_its_host_and_converts_to_another_stabilizers(Db kind)
    {
        string url, stored, cached;
        using (var visit = staff[kind].Visit())
        {
            url = (await visit.ApplyAsync("name sw 'value':'Sean'")).StableId!;
            var (refiner, id) = (visit.Refiner, url);
            var refined = await refiner.FromStableIdAsync<Employee>("employees", id);
            var shortId = await refined.ToStableIdAsync(Stabilizers.Database);
            (stored, cached) = (shortId, await refined.ToStableIdAsync(Stabilizers.Cache));
            Assert.Equal(("3", "3"), (await visit.OpenAsync(stored), await visit.OpenAsync(cached)));
            await visit.Get<IDistributedCache>().RemoveAsync($"stickle:refine:{cached}");
            Assert.Equal(Damaged, await visit.OpenAsync(cached));
        }

        await using var restarted = await StaffApp.StartAsync(staff[kind].Database);
        using var later = restarted.Visit(viewer: 7);
        var opened = Assert.IsType<RefinedQuery<Employee>>(await later.Refiner.OpenAsync(stored));

        Assert.Equal(
            ("7", "7", url), (await later.OpenAsync(url), await Visit.OutcomeAsync(opened), await opened.ToStableIdAsync()));
        Assert.Equal([3], await opened.ApplyTo(
            later.Get<StaffDb>().Employees.Where(e => e.BranchId == 21 && e.Id < 7)).Select(e => e.Id).ToListAsync());
    }

    [Fact]
    public async Task Ids_that_have_been_given_out_keep_their_meaning()
    {
        using var visit = staff[Db.Sqlite].Visit();
        const string Link = "u.nJtqJxWMMQ4DIQwE_7L1Fanp7h1RFHHgKJY4Y4FJdEL8PU65s7M78eJi1BBAp5Z6EXVsOMogb"
            + "SyGcJ-wS8mF1NhNruJCJrU3wm1DqpLZnD45uyTxJO9ZdPh4IpU4-n_dv44_0Y897FjrsX4";

        Assert.Equal("1", await visit.OpenAsync(Link));
        Assert.Equal("d.788uFpuDotdY6aUmswpsLVaj", await (
            await visit.ApplyAsync("name sw 'value':'A'")).ToStableIdAsync(Stabilizers.Database));
    }

    [Theory, OnBoth]
    public async Task No_id_is_the_blank_filter_and_an_id_is_trusted_no_more_than_a_blueprint(Db kind)
    {
        static string Forge(string filter, string criterion) =>
            UrlEncodedStabilizer.Encode(StableIds.StateOf(filter, Visit.One(criterion)));
        using var visit = staff[kind].Visit(viewer: 3);
        async Task<string> RefusalAsync(string id) => Assert.Single((await visit.Refiner.OpenAsync(id)).Errors).Message;

        Assert.Equal(
            [
                "1 2 3 4 5 6",
                "1 2 3 4 5 6",
                "condition_id: There is no condition 'tenant_id'.",
                "stable_id: This link is for another filter.",
                "stable_id: A filter may take 65536 bytes.",
                Damaged,
                Damaged,
                "There is no filter 'Stickle.Tests.Refine.EmployeeFilter'.",
                "There is no filter 'everyone'.",
                "You may not use this filter.",
            ],
            [
                await visit.OpenAsync(null),
                await visit.OpenAsync(""),
                await visit.OpenAsync(Forge("employees", "tenant_id eq 'value1':2")),
                await visit.OpenAsync(Forge("branches", "name st")),
                await visit.OpenAsync(UrlEncodedStabilizer.Encode(new string(' ', 5_000_000))),
                await visit.OpenAsync(UrlEncodedStabilizer.Encode("[]")),
                await visit.OpenAsync("d." + new string('\0', 24)),
                await RefusalAsync(Forge(typeof(EmployeeFilter).FullName!, "name st")),
                await RefusalAsync(Forge("everyone", "name st")),
                await RefusalAsync(Forge("payroll", "manager st")),
            ]);
    }

    [Theory, OnBoth]
    public async Task Hybrid_ids_are_in_the_url_up_to_2000_characters_and_then_in_the_database(Db kind)
    {
        using var visit = staff[kind].Visit();
        var noise = new Random(6).GetString("abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ", 2000);
        var kinds = new HashSet<(bool Fits, string Prefix, string Rows)>();
        foreach (var length in new[] { 1, 800, 830, 860, 890, 1000 })
        {
            var refined = await visit.ApplyAsync(new BlueprintBuilder()
                .Criterion("name", "dne", new { Value = noise[..1000] })
                .Criterion("branch.name", "dne", new { Value = noise[^length..] })
                .Criterion("remote", "true")
                .Build());
            var id = await refined.ToStableIdAsync(Stabilizers.Hybrid);
            kinds.Add((refined.StableId!.Length <= 2000, id[..2], await visit.OpenAsync(id)));
        }

        Assert.Equal([(true, "u.", "1 4"), (false, "d.", "1 4")], kinds);
    }

    [Theory, OnBoth]
    public async Task A_filter_that_stabilizes_by_hand_stores_nothing_until_asked_and_then_joins_the_apps_transaction(Db kind)
    {
        using var visit = staff[kind].Visit();
        var refined = await visit.Refiner.ApplyAsync<Employee>("payroll", Visit.One("manager nst"));
        string id;
        await using (await visit.Get<StaffDb>().Database.BeginTransactionAsync())
        {
            id = await refined.ToStableIdAsync();
            Assert.Equal("1 2 3 4", await Visit.OutcomeAsync(await visit.Refiner.FromStableIdAsync<Employee>("payroll", id)));
        }

        Assert.Equal((null, "d."), (refined.StableId, id[..2]));
        Assert.Equal(Damaged, await Visit.OutcomeAsync(await visit.Refiner.FromStableIdAsync<Employee>("payroll", id)));
    }
}
