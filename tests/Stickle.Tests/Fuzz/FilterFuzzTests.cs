using System.Text.Json.Nodes;
using Stickle.Tests.Recount;
using Stickle.Tests.Refine;
using Xunit.Abstractions;

namespace Stickle.Tests.Fuzz;

public class FilterFuzzTests(ITestOutputHelper output)
{
    [Theory, OnBoth]
    public async Task Mutated_filter_JSON_is_refused_or_else_round_trips_and_splits_the_users_with_its_negation(Db db)
    {
        await using var app = await Shoppers.OpenAsync(db);
        var dice = new Random(1);
        var world = new World(dice, "UTC", TestApp.Noon, TimeSpan.FromMinutes(30)) { Segments = { "Picked" } };
        RandomFacts.Make(dice, world);

        // The random questions have every form of each kind, and the criteria have names that these users' facts match.
        var criteria = await app.CheckAsync<User>("user", BehaviourCases.Users);
        var mutator = new JsonMutator(
        [
            .. Dice.Many(200, () => Question.Tree(dice, world, depth: dice.Pick(0, 0, 0, 1)).Json),
            .. criteria.Select(refined => JsonNode.Parse(refined.Valid.Match!.ToFilter()!.ToJson())!),
        ]);

        await Fuzzer.RunAsync(output, cases: 120, random =>
        {
            var json = random.OneIn(10) ? ByteMutator.Mutate(random, mutator.Next(random)) : mutator.Next(random);
            return new(json, () => TryAsync(app, json));
        });
    }

    private static async Task<bool> TryAsync(TestApp<AppDb> app, string json)
    {
        Filter filter;
        IQueryable<User> matching;
        try
        {
            filter = Filter.FromJson(json);
            matching = app.Db.Users.StickleWhere(filter);
        }
        catch (StickleInputException)
        {
            return false;
        }

        Assert.Equal(filter.ToJson(), Filter.FromJson(filter.ToJson()).ToJson());
        var found = await matching.IdsAsync();

        // One more level may be one too many.
        if (filter.ToJson().Count(letter => letter == '{') < Filter.MaxDepth)
        {
            Assert.Equal([1, 2, 3, 4], found.Concat(await app.MatchAsync(!filter)).Order());
        }

        return true;
    }
}
