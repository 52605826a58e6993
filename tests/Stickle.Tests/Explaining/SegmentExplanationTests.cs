using Stickle.Tests.Segments;
using static Stickle.Tests.TestApp;

namespace Stickle.Tests.Explaining;

public class SegmentExplanationTests
{
    [Theory, OnBoth]
    public async Task A_segment_is_explained_beside_its_stored_membership(Db db)
    {
        await using var app = await StartAsync(db, setup: new() { Classes = [typeof(AtRisk), typeof(Odd), typeof(Joined)] });
        await app.AddAsync(
            new Company { Id = 1, Name = "Acme", Users = { new() { Id = 1, Name = "Ada", Plan = "pro" }, new() { Id = 2 } } },
            new User { Id = 3, Plan = "team" });
        var (explainer, user) = (app.Get<IStickleExplainer>(), U(1));
        await app.Tracker.SetAttributeAsync(user, "lifetime_value", 820);
        await app.Exporter.ExportAllAsync();
        await app.Tracker.TrackAsync(user, "login");

        var why = await explainer.ExplainAsync(user, Filter.Number("lifetime_value").GreaterThan(500));
        var atRisk = await explainer.ExplainSegmentAsync<AtRisk>(user);
        var sentence = await explainer.DescribeSegmentAsync<User>("AtRisk");

        Assert.Equal((ExplanationKind.Condition, true, 820m, "820"), (why.Kind, why.Matches, why.Value, why.Actual));
        Assert.Equal((true, true, Noon), (atRisk.IsMember, atRisk.IsOutOfDate, atRisk.ExportedAt));
        Assert.Equal(
            """
            AtRisk: a member since 2026-06-15T12:00:00Z, but no longer matches (last exported at 2026-06-15T12:00:00Z)
            no   all of these
            yes    their Plan is other than 'free': 'pro'
            yes    their lifetime_value is more than 500: 820
            no     they had no sessions in the last 30 days: 1
            """,
            atRisk.ToString());
        Assert.Equal(
            "Their Plan is other than 'free', and their lifetime_value is more than 500, "
                + "and they had no sessions in the last 30 days.",
            sentence);
        Assert.Equal(
            """
            Odd: not a member
            no   all of these
            yes    any of these
            no       their Company.Name begins with 'Ac': no value
            yes      their Plan is 'pro' or 'team': 'team'
            yes    their Id is at least 1: 3
            yes    it is not true that their Name.Length is more than 10: 0
            no     their CompanyId is set: no value
            no     the condition user.Company.Users.Any(other => (other.Id != user.Id)) holds: false
            no     they are among the first 1: false
            """,
            (await explainer.ExplainSegmentByNameAsync(U(3), "Odd")).ToString());
        Assert.Equal(
            """
            Joined: a member since 2026-06-15T12:00:00Z
            yes  all of these
            yes    they are among the rows that SelectMany gives: true
            yes    the opposite of this
            no       their Plan is 'free': 'pro'
            """,
            (await explainer.ExplainSegmentAsync<Joined>(user)).ToString());

        var allValued = Filter.Members(Filter.Number("lifetime_value").IsNotNull()).All();
        await app.SaveAsync("Idle", Filter.SessionCount().Count().InLast(TimeSpan.FromDays(1)).EqualTo(0));
        Assert.Equal(
            """
            Idle: not a member, but matches now (never exported)
            yes  they had no sessions in the last day: 0
            Idle: not a member
            no   all of these
            no     they have a row that the global query filters let through: none
            yes    they had no sessions in the last day: 0
            """,
            $"{await explainer.ExplainSegmentByNameAsync(U(2), "Idle")}\n"
                + await explainer.ExplainSegmentByNameAsync(U(9), "Idle"));
        Assert.Equal(
            """
            no   all of their members match (their lifetime_value is set): 1 of 2 members
            no     user 2
            no       their lifetime_value is set: no value
            yes    user 1
            yes      their lifetime_value is set: 820
            """,
            $"{await explainer.ExplainAsync(new Company { Id = 1 }, allValued)}");
        Assert.Contains(
            "The nearest names are: AtRisk",
            (await Assert.ThrowsAsync<StickleInputException>(() => explainer.ExplainSegmentByNameAsync(user, "AtRsk")))
                .Message);
    }

    private sealed class AtRisk : Segment<User>
    {
        public override IQueryable<User> Build(IQueryable<User> users) => users
            .Where(user => user.Plan != "free")
            .StickleWhere(Filter.Number("lifetime_value").GreaterThan(500))
            .StickleWhere(Filter.SessionCount().Count().InLast(TimeSpan.FromDays(30)).EqualTo(0));
    }

    private sealed class Odd : Segment<User>
    {
        public override IQueryable<User> Build(IQueryable<User> users)
        {
            var (paid, least) = (new[] { "pro", "team" }, 1);
            return users
                .Where(user => (user.Company!.Name.StartsWith("Ac") || paid.Contains(user.Plan)) && least <= user.Id)
                .Where(user => !(user.Name.Length > 10) && user.CompanyId != null)
                .Where(user => user.Company!.Users.Any(other => other.Id != user.Id))
                .OrderBy(user => user.Id)
                .Take(1);
        }
    }

    private sealed class Joined(AppDb db) : Segment<User>
    {
        public override IQueryable<User> Build(IQueryable<User> users) =>
            db.Companies.SelectMany(company => company.Users).Except(users.Where(user => user.Plan == "free"));
    }
}
