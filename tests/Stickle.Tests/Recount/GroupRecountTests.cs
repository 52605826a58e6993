using System.Globalization;
using Stickle.Tests.Groups;
using Stickle.Tests.Recount.Leaves;
using static Stickle.Tests.Groups.OrgDb;

namespace Stickle.Tests.Recount;

/// <summary>
/// The recount for groups, whose members move between rounds. Some verdicts are also compared with their explanations.
/// It takes the settings of <see cref="RecountTests"/>.
/// </summary>
public class GroupRecountTests
{
    private const int Moves = 4;

    private readonly List<Subject> _people = Numbered(16);
    private readonly List<Subject> _gone = [];
    private readonly List<Subject> _teams = Numbered(8);
    private readonly List<Subject> _orgs =
        [.. Enumerable.Range(1, 8).Select(key => new Subject(key) { KeyText = $"{Org.KeyOf(key)}" })];

    [Theory, OnBoth]
    public async Task A_random_filter_matches_the_groups_that_a_recount_of_their_pooled_facts_finds(Db db)
    {
        var random = new Random((RecountTests.Seed * 1_000) + (int)db);
        var now = DateTimeOffset.Parse("2026-03-10T03:10:00Z", CultureInfo.InvariantCulture);
        var world = new World(random, "America/New_York", now, TimeSpan.FromMinutes(30));
        await using var app = await TestApp.StartAsync<OrgDb>(
            db,
            new() { Now = now, Options = options => options.TimeZone = "America/New_York", Stickle = Configure });
        await RandomFacts.DeliverAsync(random, app.Tracker, RandomFacts.Make(
            random,
            world,
            [
                .. _people.Skip(1).Select(person => (person, StickleSubject.Of<Person>($"{person.Key}"))),
                .. _teams.Take(3).Select(team => (team, StickleSubject.Of<Team>(team.Key))),
                .. _orgs.Take(3).Select(org => (org, StickleSubject.Of<Org>(Org.KeyOf(org.Key)))),
            ]));

        world.Models.AddRange(_people, _teams, _orgs);
        var (rounds, divided, explains) = (RecountTests.Filters / Moves / 2, 0, false);
        for (var move = 0; move < Moves; move++)
        {
            await RegroupAsync(app, random);
            for (var round = 0; round < rounds; round++)
            {
                explains = round % 3 == 0;
                divided += await AskAsync(app.Db.Teams, _teams, teams => teams.Select(team => team.Id), key => (long)key);
                divided += await AskAsync(app.Db.Orgs, _orgs, orgs => orgs.Select(org => org.Number), key => Org.KeyOf(key));
                if (round % 2 == 0)
                {
                    await AskAsync(app.Db.People, [.. _people.Except(_gone)], Numbers, key => $"{key}");
                }
            }

            foreach (var org in _orgs)
            {
                await CompareAggregatesAsync(app.Get<IMemberAttributes>(), org, random, world);
            }
        }

        Assert.True(divided > RecountTests.Filters / 2, $"Only {divided} filters matched some groups but not all.");
        Assert.Empty(app.Log);

        async Task<int> AskAsync<TGroup>(
            IQueryable<TGroup> all,
            List<Subject> groups,
            Func<IQueryable<TGroup>, IQueryable<int>> numbers,
            Func<int, object> stored)
            where TGroup : class, IStickleEntity
        {
            world.Subjects.Clear();
            world.Subjects.AddRange(groups);
            var question = Question.Tree(random, world, depth: random.OneIn(8) ? 1 : 0);
            var query = all.StickleWhere(question.AnyWay(random).Filter);
            var some = random.OneIn(3) ? groups.FindAll(_ => random.OneIn(2)) : null;
            var found = await numbers(some is null ? query : query.RestrictedTo(some.ConvertAll(group => stored(group.Key)))!)
                .ToListAsync();
            var expected = (some ?? groups).Where(question.Matches).Select(group => group.Key).ToList();
            Assert.True(
                expected.SequenceEqual(found.Order()),
                $"""
                Seed {RecountTests.Seed}, {db}, {typeof(TGroup).Name}{(
                    some is null ? "" : ", restricted")}: {question.Json.ToJsonString()}
                Recount: {string.Join(' ', expected)}
                Stickle: {string.Join(' ', found.Order())}
                """);
            foreach (var group in (some ?? groups).DistinctBy(question.Matches).Take(explains ? 2 : 0))
            {
                var why = await app.Get<IStickleExplainer>()
                    .ExplainAsync(StickleSubject.Of<TGroup>(group.KeyText), question.Fluent);
                Assert.True(why.Matches == found.Contains(group.Key), $"Seed {RecountTests.Seed}, {db}, {group.KeyText}:\n{why}");
            }

            return found.Count > 0 && found.Count < (some ?? groups).Count ? 1 : 0;
        }
    }

    private static IQueryable<int> Numbers(IQueryable<Person> people) =>
        people.Select(person => (int)(object)person.Id);

    private static List<Subject> Numbered(int count) => [.. Enumerable.Range(1, count).Select(key => new Subject(key))];

    private static async Task CompareAggregatesAsync(IMemberAttributes members, Subject org, Random random, World world)
    {
        var (group, asOf) = (StickleSubject.Of<Org>(Org.KeyOf(org.Key)), random.OneIn(3) ? null : Bound.Any(random, world));
        var (first, days) = (world.AnyDay(random), random.Pick(1, 5, 60));
        MemberAggregate Recount(Bound? time) => MemberNumberLeaf.Numbers(org, "score", time, world) is [_, ..] numbers
            ? new(numbers.Count, numbers.Sum(), numbers.Min(), numbers.Max())
            : new(0, 0, null, null);

        Assert.Equal(Recount(asOf), await members.AggregateAsync(group, "score", asOf?.Fluent));
        Assert.Equal(
            Enumerable
                .Range(0, days)
                .Select(first.AddDays)
                .Select(day => new DailyMemberAggregate(day, Recount(Bound.Of(day, world)))),
            await members.DailyAsync(group, "score", first, first.AddDays(days - 1)));
    }

    // The last team and the last org stay empty. A seat may repeat, or link a person whom a team links too.
    private async Task RegroupAsync(TestApp<OrgDb> app, Random random)
    {
        Subject? AnyOf(List<Subject> groups) => random.OneIn(5) ? null : random.Pick(groups[..^1]);
        var orgOf = _teams.ToDictionary(team => team, _ => AnyOf(_orgs));
        var rows = new List<object>(_orgs.Select(org => new Org { Id = Org.KeyOf(org.Key), Number = org.Key }));
        _teams.Concat(_orgs).ToList().ForEach(group => group.Members.Clear());
        foreach (var (team, org) in orgOf)
        {
            rows.Add(new Team { Id = team.Key, OrgId = org is null ? null : Org.KeyOf(org.Key) });
            org?.Members.Add(team);
        }

        _gone.Clear();
        foreach (var person in _people)
        {
            var (team, gone) = (AnyOf(_teams), random.OneIn(8));
            _gone.AddRange(gone ? [person] : []);
            var seats = Dice.Many(random.Next(3), () => random.Pick(_orgs[..^1]));
            seats.AddRange([.. seats.Where(_ => random.OneIn(3))]);
            rows.Add(new Person { Id = $"{person.Key}", TeamId = team?.Key, State = gone ? "{gone}" : "" });
            rows.AddRange(seats.Select(org => new Seat { PersonId = $"{person.Key}", OrgId = Org.KeyOf(org.Key) }));
            foreach (var group in gone ? [] : seats.Append(team).Append(team is null ? null : orgOf[team]))
            {
                group?.Members.Add(person);
            }
        }

        await app.Db.People.IgnoreQueryFilters().ExecuteDeleteAsync();
        await app.Db.Teams.ExecuteDeleteAsync();
        await app.Db.Orgs.ExecuteDeleteAsync();
        await app.AddAsync([.. rows]);
    }
}
