using System.Buffers.Text;
using System.Security.Cryptography;
using System.Text.Json.Nodes;
using Stickle.Refine;
using Stickle.Refine.Stabilizing;
using Stickle.Tests.Recount;
using Stickle.Tests.Refine;
using Xunit.Abstractions;

namespace Stickle.Tests.Fuzz;

[Collection(nameof(Staff))]
public class RefineFuzzTests(Staff staff, ITestOutputHelper output)
{
    private static readonly List<JsonNode> OfColumns = [.. Enumerable.Range(0, 200).Select(seed =>
    {
        var builder = new BlueprintBuilder();
        RandomStaff.Compose(new(seed), builder, levels: seed % 2);
        return JsonNode.Parse(builder.Build().ToJson())!;
    })];

    [Theory, OnBoth]
    public async Task A_mutated_blueprint_of_columns_is_refused_or_else_round_trips_and_runs(Db db)
    {
        using var visit = staff[db].Visit(RandomStaff.Viewer);
        await FuzzBlueprintsAsync<Employee>(visit.Refiner, "employees", new(OfColumns));
    }

    [Theory, OnBoth]
    public async Task A_mutated_blueprint_of_behaviour_is_refused_or_else_round_trips_and_runs(Db db)
    {
        await using var app = await Shoppers.OpenAsync(db);
        var corpus = BehaviourCases.Users.Split('\n')
            .Select(line => JsonNode.Parse(Visit.One(line.Split("->")[0].Trim().Replace("@", "stickle:")).ToJson())!);
        await FuzzBlueprintsAsync<User>(app.Get<IRefiner>(), "user", new([.. corpus]));
    }

    // Anyone can make a right checksum, so most of these have one.
    [Fact]
    public async Task A_mutated_stable_id_is_refused_or_else_round_trips_and_runs()
    {
        using var visit = staff[Db.Sqlite].Visit(RandomStaff.Viewer);
        var states = OfColumns.ConvertAll(items => new JsonObject { ["filter"] = "employees", ["blueprint"] = items.DeepClone() });
        var mutator = new JsonMutator(states);
        await Fuzzer.RunAsync(output, cases: 150, random =>
        {
            var state = random.OneIn(3) ? random.Pick(states).ToJsonString() : mutator.Next(random);
            var whole = UrlEncodedStabilizer.Encode(random.OneIn(8) ? ByteMutator.Mutate(random, state) : state);
            var packed = ByteMutator.Mutate(random, Base64Url.DecodeFromChars(whole.AsSpan(2))[4..]);
            var id = random.Next(8) switch
            {
                0 => ByteMutator.Mutate(random, whole),
                1 => ByteMutator.Mutate(random, $"{(char)random.Next('a', 'v')}.{whole[2..].PadRight(24)[..24]}"),
                2 or 3 => "u." + Base64Url.EncodeToString([.. SHA256.HashData(packed)[..4], .. packed]),
                _ => whole,
            };
            return new($"{state} as {id}", async () => await HoldsAsync<Employee>(visit.Refiner, await visit.Refiner.OpenAsync(id)));
        });
    }

    [Fact]
    public async Task An_empty_stable_id_names_no_filter_and_is_refused_like_any_other()
    {
        using var visit = staff[Db.Sqlite].Visit(RandomStaff.Viewer);

        Assert.Equal("stable_id", Assert.Single((await visit.Refiner.OpenAsync("")).Errors).Field);
    }

    private static async Task<bool> HoldsAsync<TEntity>(IRefiner refiner, RefinedQuery refined)
        where TEntity : class
    {
        if (!refined.IsValid)
        {
            Assert.NotEmpty(refined.Errors);
            Assert.All(refined.Errors, error => Assert.NotEmpty(error.Message));
            return false;
        }

        var opened = await refiner.FromStableIdAsync<TEntity>(refined.FilterName, await refined.ToStableIdAsync());
        Assert.Empty(opened.Errors);
        Assert.Equal(refined.Blueprint, opened.Blueprint);
        Assert.Equal(await ((IQueryable<TEntity>)refined.Query).CountAsync(), await opened.Query.CountAsync());
        return true;
    }

    private Task FuzzBlueprintsAsync<TEntity>(IRefiner refiner, string filter, JsonMutator mutator)
        where TEntity : class => Fuzzer.RunAsync(output, cases: 100, random =>
    {
        var json = random.OneIn(10) ? ByteMutator.Mutate(random, mutator.Next(random)) : mutator.Next(random);
        return new(json, async () =>
        {
            Blueprint blueprint;
            try
            {
                blueprint = Blueprint.Parse(json);
            }
            catch (RefineException)
            {
                return false;
            }

            Assert.Equal(blueprint, Blueprint.Parse(blueprint.ToJson()));
            return await HoldsAsync<TEntity>(refiner, await refiner.ApplyAsync<TEntity>(filter, blueprint));
        });
    });
}
