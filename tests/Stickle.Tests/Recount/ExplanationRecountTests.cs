using System.Globalization;
using Stickle.Explaining;
using Stickle.Hosting;
using Stickle.Segments.Explaining;
using Stickle.Storage;

namespace Stickle.Tests.Recount;

/// <summary>
/// An explanation works out its verdicts in memory from the values that it reads, so agreeing with the query shows that those
/// are the values which the query tests. It takes the settings of <see cref="RecountTests"/>.
/// </summary>
public class ExplanationRecountTests
{
    [Theory, OnBoth]
    public async Task The_verdict_of_an_explanation_agrees_with_the_query_for_random_filters_and_subjects(Db db)
    {
        const string Zone = "America/New_York";
        var random = new Random((RecountTests.Seed * 1_000) + 500 + (int)db);
        var now = DateTimeOffset.Parse("2026-03-10T03:10:00Z", CultureInfo.InvariantCulture);
        var world = new World(random, Zone, now, TimeSpan.FromMinutes(30));
        await using var app = await RecountTests.LiveThroughAsync(db, Zone, random, world);
        var runtime = app.Get<StickleRuntime>();
        await using var session = await StorageSession.OpenAsync(runtime.Storage, app.Db, owner: null, default);

        var verdicts = new List<bool>();
        for (var round = 0; round < RecountTests.Filters; round++)
        {
            // Every tenth is a query such as a segment class builds, with ordinary conditions among Stickle's.
            var question = round % 10 == 0 ? null : Question.Tree(random, world, depth: round % 10 == 1 ? 2 : 0);
            var chain = question is null ? Chain.Any(random, world) : Chain.Of(question, random);
            var query = chain.Apply(app.Db.Users);
            var (found, keys) = (await query.IdsAsync(), world.Subjects.Select(subject => subject.Key).ToArray());
            random.Shuffle(keys);
            foreach (var key in keys.GroupBy(found.Contains).SelectMany(side => side.Take(2)))
            {
                var why = question is not null
                    ? await app.Get<IStickleExplainer>().ExplainAsync(TestApp.U(key), question.Fluent)
                    : await Inquiry.ExplainAsync(
                        runtime, session, new QueryOutline(query, runtime.Models.Of(typeof(User))).Condition, (long)key, default);
                Assert.True(
                    why.Matches == found.Contains(key),
                    $"Seed {RecountTests.Seed}, {db}, filter {round}: users{chain.Text}\n{why}\n{world.Subjects[key - 1]}");
                verdicts.Add(why.Matches);
            }
        }

        Assert.All(
            verdicts.CountBy(verdict => verdict), side => Assert.InRange(side.Value, verdicts.Count / 4, verdicts.Count * 3 / 4));
    }
}
