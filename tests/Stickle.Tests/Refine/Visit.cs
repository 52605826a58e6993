using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Http;
using Stickle.Refine;
using Stickle.Refine.Filters;

namespace Stickle.Tests.Refine;

/// <summary>A viewer's scope. It uses the filter "employees", or else "trial" with the conditions that the test gives.</summary>
public sealed class Visit : IDisposable
{
    private readonly IServiceScope _scope;
    private readonly string _filter;

    public Visit(IServiceProvider services, int viewer, Action<ConditionSet<Employee>>? trial)
    {
        (_scope, _filter) = (services.CreateScope(), trial is null ? "employees" : "trial");
        Get<IHttpContextAccessor>().HttpContext = new DefaultHttpContext { User = StaffApp.Principal(viewer) };
        Get<Trial>().Define = trial;
    }

    public IRefiner Refiner => Get<IRefiner>();

    /// <summary>
    /// A blueprint of one criterion, written as the condition's id, its clause, and JSON members in single quotes.
    /// </summary>
    public static Blueprint One(string criterion)
    {
        var parts = criterion.Split(' ', 3);
        var input = JsonNode.Parse($"{{{parts.ElementAtOrDefault(2)?.Replace('\'', '"')}}}")!;
        return new BlueprintBuilder().Criterion(parts[0], parts.ElementAtOrDefault(1), input).Build();
    }

    /// <summary>The ids of the rows, or else each error's field and message.</summary>
    public static async Task<string> OutcomeAsync(RefinedQuery<Employee> refined) => refined.IsValid
        ? string.Join(' ', await refined.Query.Select(e => e.Id).OrderBy(id => id).ToListAsync())
        : string.Join(' ', refined.Errors.Select(error => $"{error.Field}: {error.Message}"));

    public T Get<T>()
        where T : notnull => _scope.ServiceProvider.GetRequiredService<T>();

    public Task<RefinedQuery<Employee>> ApplyAsync(Blueprint blueprint) => Refiner.ApplyAsync<Employee>(_filter, blueprint);

    public Task<RefinedQuery<Employee>> ApplyAsync(string criterion) => ApplyAsync(One(criterion));

    public async Task<string> RowsAsync(Blueprint blueprint) => await OutcomeAsync(await ApplyAsync(blueprint));

    public async Task<string> OpenAsync(string? id) => await OutcomeAsync(await Refiner.FromStableIdAsync<Employee>(_filter, id));

    /// <summary>Checks lines of a criterion, an arrow and its outcome.</summary>
    public async Task CheckAsync(string table)
    {
        var wrong = new List<string>();
        foreach (var line in table.Split('\n').Select(line => line.Split("->", StringSplitOptions.TrimEntries)))
        {
            if (await RowsAsync(One(line[0])) is var outcome && outcome != line[1])
            {
                wrong.Add($"{line[0]} gave [{outcome}], not [{line[1]}]");
            }
        }

        Assert.True(wrong is [], string.Join('\n', wrong));
    }

    public async Task<JsonNode> ConditionAsync(string id)
    {
        var refiner = Get<Refiner>();
        var configuration = await (await refiner.DefineAsync(_filter, refiner.Required(_filter), default)).ToJsonAsync(default);
        return configuration["conditions"]!.AsArray().Single(condition => (string?)condition!["id"] == id)!;
    }

    public async Task<string> ClausesAsync(string id, string key = "id") =>
        string.Join(", ", (await ConditionAsync(id))["clauses"]!.AsArray().Select(clause => clause![key]));

    public void Dispose() => _scope.Dispose();
}
