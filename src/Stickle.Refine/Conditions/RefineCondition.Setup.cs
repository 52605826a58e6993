using System.Linq.Expressions;
using System.Text.Json;
using System.Text.Json.Nodes;
using Stickle.Refine.Blueprints;
using Stickle.Refine.Inputs;
using Stickle.Refine.Matching;

namespace Stickle.Refine;

public abstract partial class RefineCondition
{
    /// <summary>Joins a filter, and gives what is wrong with the way it is configured.</summary>
    internal List<string> Bind(Type entity, RefineContext context)
    {
        _context = context;
        Path ??= UsesAttribute ? AttributePath.Named(entity, Id) : null;
        _custom = [.. CustomClauses()];
        _clauses = [.. StandardClauses(), .. _custom];
        if (AttributeFault(entity) is { } fault)
        {
            return [fault];
        }

        if (CountRefinement is { } count)
        {
            count.Path = new((Expression<Func<int, int>>)(number => number));
            count.CountsRows = true;
        }

        return
        [
            .. ClauseFaults(),
            .. OwnFaults(),
            .. Ensurances.Where(ensurance => !ensurance.Holds()).Select(ensurance => ensurance.Message),
            .. DateRefinement?.Bind(Path!.Row.Type, context).Select(inner => $"Its date refinement: {inner}") ?? [],
            .. CountRefinement?.Bind(typeof(int), context).Select(inner => $"Its count refinement: {inner}") ?? [],
        ];
    }

    /// <summary>What the builder needs in order to show it.</summary>
    internal virtual async Task<JsonObject> ToJsonAsync(CancellationToken cancellationToken)
    {
        var refinements = new JsonArray();
        foreach (var (key, label, refinement) in Refinements())
        {
            var json = await refinement.ToJsonAsync(cancellationToken);
            (json["id"], json["display"]) = (key, Context.Localize(label));
            refinements.Add(json);
        }

        return new()
        {
            ["id"] = Id,
            ["type"] = TypeName,
            ["display"] = Context.Localize(Label),
            ["meta"] = JsonSerializer.SerializeToNode(Meta.ToDictionary(meta => meta.Key, meta => meta.Value()), RefineJson.Web),
            ["inputs"] = ToJson(Inputs),
            ["clauses"] = new JsonArray([.. Offered.Select(clause => new JsonObject
            {
                ["id"] = clause.Id,
                ["display"] = DisplayOf(clause),
                ["inputs"] = ToJson(FieldsOf(clause)),
            })]),
            ["refinements"] = refinements,
        };

        JsonArray ToJson(IEnumerable<InputField> fields) => new([.. fields.Select(field => field.ToJson(Context))]);
    }

    private protected virtual IEnumerable<string> OwnFaults() => [];

    private IEnumerable<(string Key, string Label, RefineCondition Condition)> Refinements()
    {
        if (CountRefinement is not null)
        {
            yield return ("count_refinement", CountRefinement.Label, CountRefinement);
        }

        if (DateRefinement is not null)
        {
            yield return ("date_refinement", DateRefinement.Label, DateRefinement);
        }
    }

    private string? AttributeFault(Type entity) => Path switch
    {
        null when UsesAttribute => $"It has no attribute, and its id names no property of {entity.Name}.",
        { Entity.Type: var owner } when !owner.IsAssignableFrom(entity) =>
            $"Its attribute is of {owner.Name}, not {entity.Name}.",
        { Type: var type } when !Accepts(type) => $"A {GetType().Name} cannot work on an attribute of type {type.Name}.",
        null or { Rows: null } when Refinements().Any() =>
            "A refinement needs an attribute that goes through a collection, such as u => u.Orders.Select(o => o.Total).",
        _ => null,
    };
}
