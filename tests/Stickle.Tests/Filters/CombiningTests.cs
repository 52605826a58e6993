using static Stickle.Tests.TestApp;

namespace Stickle.Tests.Filters;

public class CombiningTests
{
    private static readonly Filter A = Did("a");
    private static readonly Filter B = Did("b");
    private static readonly Filter C = Did("c");

    [Theory, OnBoth]
    public async Task An_or_reaches_back_as_far_as_the_chain_says(Db db)
    {
        await using var app = await EveryCombinationAsync(db);
        var users = app.Db.Users;
        var pro = users.Where(user => user.Plan == "pro");

        await Expect((a, b, c, _) => (a && b) || c, users.StickleWhere(A).StickleWhere(B).StickleOrWhere(C));
        await Expect((a, b, _, p) => p && (a || b), pro.StickleWhere(A).StickleOrWhere(B));
        await Expect((a, _, _, p) => p || a, pro.StickleOrWhere(A));
        await Expect((a, _, _, _) => a, users.StickleOrWhere(A));
        await Expect((a, b, c, _) => a || (b && c), users.StickleWhere(A).StickleOrWhere(q => q.StickleWhere(B).StickleWhere(C)));
        await Expect((a, b, c, _) => a && (b || c), users.StickleWhere(A).StickleWhere(q => q.StickleWhere(B).StickleOrWhere(C)));
        await Expect((a, b, c, p) => ((p || a) && b) || c, pro.StickleOrWhere(A).StickleWhere(B).StickleOrWhere(C));
        await Expect((a, b, _, p) => a && (p || b), users.StickleWhere(A).Where(user => user.Plan == "pro").StickleOrWhere(B));
        await Expect(
            (a, b, c, p) => a && (p || b || c),
            users.StickleWhere(A).Where(user => user.Plan == "pro").StickleOrWhere(B).StickleOrWhere(C));
        await Expect(
            (a, b, _, p) => a || (p && !b),
            users.StickleWhere(A).StickleOrWhere(q => q.Where(user => user.Plan == "pro").StickleWhere(!B)));
        await Expect((a, b, c, _) => !(a || b) || (c && !a), users.StickleWhere(!(A | B) | (C & !A)));
        await Expect((_, _, _, _) => true, users.StickleWhere(Filter.All()));
        await Expect((_, _, _, _) => false, users.StickleWhere(Filter.Any()));
        await Expect((a, _, _, _) => a, users.StickleWhere(A | A));
    }

    [Theory, OnBoth]
    public async Task Nothing_widens_what_comes_before_a_scope(Db db)
    {
        await using var app = await EveryCombinationAsync(db);
        var users = app.Db.Users;

        await Expect((a, _, _, p) => p && a, users.Where(user => user.Plan == "pro").StickleScope().StickleOrWhere(A));
        await Expect((a, b, c, _) => a && (b || c), users.StickleWhere(A).StickleScope().StickleWhere(B).StickleOrWhere(C));
        await Expect((a, b, _, _) => a && b, users.StickleWhere(A).StickleScope().AsNoTracking().StickleOrWhere(B));
    }

    [Theory, OnBoth]
    public async Task An_or_looks_past_operators_that_change_no_row(Db db)
    {
        await using var app = await EveryCombinationAsync(db);

        var found = await app.Db.Users.StickleWhere(A).Include(user => user.Company).StickleWhere(B)
            .OrderByDescending(user => user.Id).AsNoTracking().StickleOrWhere(C).ToListAsync();

        Assert.Equal(Keys((a, b, c, _) => (a && b) || c).Reverse(), found.Select(user => user.Id));
        Assert.All(found, user => Assert.Equal("Company 1", user.Company?.Name));
        await Expect((a, _, _, p) => p || a, app.Db.Users.Where(user => user.Plan == "pro").AsNoTracking().StickleOrWhere(A));
    }

    [Theory, OnBoth]
    public async Task An_or_after_paging_a_projection_or_a_join_is_refused_by_name(Db db)
    {
        await using var app = await StartAsync(db);
        var users = app.Db.Users;
        (string Name, IQueryable<User> Query)[] queries =
        [
            ("Skip", users.Skip(1)),
            ("Take", users.StickleWhere(A).Take(1).AsNoTracking()),
            ("Select", users.Select(user => user)),
            ("Join", users.Join(app.Db.Companies, user => user.CompanyId, company => company.Id, (user, _) => user)),
        ];

        Assert.All(
            queries,
            query =>
                Assert.StartsWith(
                    $"StickleOrWhere cannot follow {query.Name}",
                    Assert.Throws<InvalidOperationException>(() => query.Query.StickleOrWhere(B)).Message));
        Assert.Contains(
            "Move Take out",
            Assert.Throws<InvalidOperationException>(() => users.StickleWhere(q => q.Take(1))).Message);
        Assert.Contains(
            "the query that it is given",
            Assert.Throws<InvalidOperationException>(() => users.StickleWhere(_ => users)).Message);
        Assert.Contains(
            "need an EF query",
            Assert.Throws<InvalidOperationException>(() => Array.Empty<User>().AsQueryable().StickleWhere(A)).Message);
    }

    [Theory, OnBoth]
    public async Task The_result_is_an_ordinary_query(Db db)
    {
        await using var app = await EveryCombinationAsync(db);
        var query = app.Db.Users.Where(user => user.Plan == "pro").StickleOrWhere(A & !B);
        var expected = Keys((a, b, _, p) => p || (a && !b));

        Assert.Equal(expected.Length, await query.CountAsync());
        Assert.Equal(expected[2..5], await query.OrderBy(user => user.Id).Skip(2).Take(3).Select(user => user.Id).ToListAsync());
        Assert.Equal([2, 4], await app.Db.Users.OrderBy(user => user.Id).Take(4).StickleWhere(A).IdsAsync());
        Assert.Equal(
            expected.Length,
            await app.Db.Companies.Select(company => query.Count(user => user.CompanyId == company.Id)).SingleAsync());
        Assert.Equal(
            16,
            (await query.Include(user => user.Company!.Users).AsSplitQuery().OrderBy(user => user.Id).FirstAsync())
                .Company!
                .Users
                .Count);
        Assert.Equal(
            expected.Select(id => (id, 16)),
            (await query.OrderBy(user => user.Id).Select(user => new { user.Id, user.Company!.Users }).ToListAsync()).Select(
                row => (row.Id, row.Users.Count)));
        Assert.Equal(
            16,
            (
                await app
                    .Db.Companies.AsNoTracking()
                    .Include(company => company.Users)
                    .StickleWhere(!Did("merged"))
                    .SingleAsync())
                .Users
                .Count);
        Assert.Equal(2, query.ToQueryString().Split("\"Users\"").Length);

        Assert.Equal(expected.Length, await query.ExecuteUpdateAsync(set => set.SetProperty(user => user.Name, "found")));
        Assert.Equal(expected, await app.Db.Users.Where(user => user.Name == "found").IdsAsync());
        Assert.Equal(expected.Length, await query.ExecuteDeleteAsync());
        Assert.Equal(Enumerable.Range(1, 16).Except(expected), await app.Db.Users.IdsAsync());
    }

    [Theory, OnBoth]
    public async Task A_query_restricted_to_a_few_subjects_gives_its_answer_for_them(Db db)
    {
        await using var app = await EveryCombinationAsync(db);
        var query = app
            .Db.Users.StickleScope()
            .Where(user => user.Plan == "pro")
            .StickleOrWhere(A & !B)
            .OrderBy(user => user.Name);

        var restricted = query.RestrictedTo([1L, 2L, 4L, 9L, 99L])!;

        Assert.Equal([2, 9], await restricted.IdsAsync());
        Assert.Null(query.Take(3).RestrictedTo([1L]));
    }

    [Theory, OnBoth]
    public async Task A_filter_at_the_stated_limits_runs_and_one_past_them_is_refused(Db db)
    {
        await using var app = await StartAsync(db, users: 3);
        await app.Tracker.SetAttributeAsync(U(2), "code", "c150");
        var codes = Enumerable.Range(0, Filter.MaxConditions).Select(i => Filter.Text("code").EqualTo($"c{i}")).ToList();
        var deep = Enumerable.Range(1, Filter.MaxDepth - 1).Aggregate(codes[150], (inner, _) => !inner);

        Assert.Equal([2], await app.MatchAsync(Filter.Any(codes)));
        Assert.Equal([1, 3], await app.MatchAsync(Filter.All(codes.Select(Filter.Not))));
        Assert.Equal([1, 3], await app.MatchAsync(Filter.FromJson(deep.ToJson())));
        Assert.Contains("200 conditions", Assert.Throws<StickleInputException>(() => Filter.Any(codes) | A).Message);
        Assert.Contains("32 levels", Assert.Throws<StickleInputException>(() => !deep).Message);
    }

    private static Filter Did(string name) => Filter.EventCount(name).Count().InLast(TimeSpan.FromDays(1)).GreaterThan(0);

    // The bits of a user's key, less one, say whether it did a, b and c, and has the plan "pro".
    private static int[] Keys(Func<bool, bool, bool, bool, bool> matches) =>
        [
            .. Enumerable
                .Range(0, 16)
                .Where(i => matches((i & 1) != 0, (i & 2) != 0, (i & 4) != 0, (i & 8) != 0))
                .Select(i => i + 1),
        ];

    private static async Task Expect(Func<bool, bool, bool, bool, bool> matches, IQueryable<User> query) =>
        Assert.Equal(Keys(matches), await query.IdsAsync());

    private static async Task<TestApp<AppDb>> EveryCombinationAsync(Db db)
    {
        var app = await StartAsync(db);
        await app.AddAsync(new Company { Id = 1, Name = "Company 1" });
        await app.AddAsync([
            .. Enumerable
                .Range(1, 16)
                .Select(id => new User
                {
                    Id = id,
                    CompanyId = 1,
                    Plan = id > 8 ? "pro" : "free",
                }),
        ]);
        Array.ForEach(Keys((a, _, _, _) => a), id => app.Tracker.Track(U(id), "a"));
        Array.ForEach(Keys((_, b, _, _) => b), id => app.Tracker.Track(U(id), "b"));
        Array.ForEach(Keys((_, _, c, _) => c), id => app.Tracker.Track(U(id), "c"));
        await app.Tracker.FlushAsync();
        await app.AssertVerifiesAsync();
        return app;
    }
}
