using System.Text.Json.Nodes;
using Stickle.Facts;
using Stickle.Refine.Blueprints;

namespace Stickle.Refine.Filters;

/// <summary>A filter with its conditions, for one viewer.</summary>
internal sealed class FilterDefinition(
    string name, RefineFilter filter, RefineContext context, IReadOnlyList<RefineCondition> conditions, string? defaultId)
{
    private Dictionary<string, RefineCondition> _byId = [];

    public string Name => name;

    public RefineFilter Filter => filter;

    /// <summary>Readies the conditions. Where more will be added later, the default condition may be one of those.</summary>
    /// <exception cref="FilterSetupException">Something is configured wrongly.</exception>
    public void Bind(Type entity, bool isWhole)
    {
        _byId = conditions.DistinctBy(condition => condition.Id).ToDictionary(condition => condition.Id);
        List<string> faults =
        [
            .. conditions.CountBy(condition => condition.Id)
                .Where(id => id.Value > 1)
                .Select(id => $"Two conditions have the id '{id.Key}'."),
            .. conditions.SelectMany(
                condition => condition.Bind(entity, context).Select(fault => $"Condition '{condition.Id}': {fault}")),
        ];
        if (isWhole && defaultId is not null && !_byId.ContainsKey(defaultId))
        {
            faults.Add($"The default condition '{defaultId}' is not among its conditions.");
        }

        if (faults is not [])
        {
            throw new FilterSetupException($"The filter '{name}' is configured wrongly. {string.Join(' ', faults)}");
        }
    }

    public RefineCondition? Find(string id) => _byId.GetValueOrDefault(id);

    public async Task<JsonObject> ToJsonAsync(CancellationToken cancellationToken)
    {
        var list = new JsonArray();
        foreach (var condition in conditions)
        {
            list.Add(await condition.ToJsonAsync(cancellationToken));
        }

        return new()
        {
            ["filter"] = name,
            ["default_condition_id"] = defaultId ?? (conditions is [var first, ..] ? first.Id : null),
            ["limits"] = new JsonObject { ["criteria"] = context.Options.MaxCriteria, ["depth"] = context.Options.MaxDepth },
            ["conditions"] = list,
        };
    }

    /// <summary>Validates a blueprint that is within the limits, and builds its query.</summary>
    public async Task<Refinement> ApplyAsync(Blueprint blueprint, CancellationToken cancellationToken)
    {
        var (errors, parts) = (new List<RefineError>(), new List<(Match Match, string Text)>());
        foreach (var criterion in blueprint.Criteria)
        {
            var faults = new List<(string Field, string Message)>();
            if (Find(criterion.ConditionId) is not { } condition)
            {
                faults.Add(
                    ("condition_id", context.Localize("There is no condition {0}.", StoredText.Quote(criterion.ConditionId))));
            }
            else if (await condition.EvaluateAsync(criterion.Input, faults, cancellationToken) is { } part)
            {
                parts.Add(part);
            }

            errors.AddRange(
                faults.Select(fault => new RefineError(criterion.Index, criterion.ConditionId, fault.Field, fault.Message)));
        }

        var refinement = new Refinement(context, name, blueprint) { Filter = filter };
        if (errors is not [])
        {
            return refinement with { Refusal = new(errors) };
        }

        var (match, text, _) = parts is [] ? (Match.All(), "", false) : blueprint.Fold([.. parts.Select(Leaf)], Join);
        try
        {
            return refinement with { Match = match, Parts = parts, Text = text, Query = filter.Narrow(match) };
        }
        catch (StickleInputException refusal)
        {
            // Only now does a Stickle filter learn that its segment is gone, say. Each alone shows which criterion that is.
            var blamed =
                blueprint.Criteria.Zip(parts, (criterion, part) => Blame(criterion, part.Match)).OfType<RefineError>().ToList();
            return refinement with { Refusal = blamed is [] ? new("blueprint", refusal.Message) : new(blamed) };
        }

        static (Match Match, string Text, bool IsGroup) Leaf((Match Match, string Text) part) => (part.Match, part.Text, false);
    }

    private (Match Match, string Text, bool IsGroup) Join(
        Conjunction word, IReadOnlyList<(Match Match, string Text, bool IsGroup)> parts)
    {
        var matches = parts.Select(part => part.Match);
        var texts = parts.Select(part => part.IsGroup ? $"({part.Text})" : part.Text);
        return (
            word.IsOr ? Match.Any(matches) : Match.All(matches), string.Join($" {context.Localize(word.Word)} ", texts), true);
    }

    private RefineError? Blame(Criterion criterion, Match match)
    {
        try
        {
            filter.Narrow(match);
            return null;
        }
        catch (StickleInputException refusal)
        {
            return new(criterion.Index, criterion.ConditionId, "input", refusal.Message);
        }
    }
}
