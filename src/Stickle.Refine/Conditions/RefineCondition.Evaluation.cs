using System.Linq.Expressions;
using System.Text.Json;
using Stickle.Describing;
using Stickle.Facts;
using Stickle.Refine.Blueprints;
using Stickle.Refine.Inputs;

namespace Stickle.Refine;

public abstract partial class RefineCondition
{
    /// <summary>Validates one criterion, and gives its match and its words unless it adds to the errors.</summary>
    internal async Task<(Match Match, string Text)?> EvaluateAsync(
        JsonElement raw, List<(string Field, string Message)> errors, CancellationToken cancellationToken)
    {
        var (before, input) = (errors.Count, ModifyUserInput(new(raw, raw, Context)));
        await ValidateAsync(input, cancellationToken);
        var own = input.Errors is [] ? await TryApplyAsync(input, cancellationToken) : null;
        errors.AddRange(input.Errors);

        var (refined, words) = (new Dictionary<RefineCondition, Match>(), "");
        foreach (var (key, _, refinement) in Refinements().Where(refinement => IsFilledIn(input.Member(refinement.Key))))
        {
            var inner = new List<(string Field, string Message)>();
            if (await refinement.EvaluateAsync(input.Member(key), inner, cancellationToken) is var (match, text))
            {
                (refined[refinement], words) = (match, $"{words}, {text}");
            }

            errors.AddRange(inner.Select(error => ($"{key}.{error.Field}", error.Message)));
        }

        // Passing over a refinement would quietly match more than was asked for.
        errors.AddRange(RefinementKeys.Except(Refinements().Select(refinement => refinement.Key))
            .Where(key => IsFilledIn(input.Member(key)) && !AsksFor(key, input))
            .Select(key => (key, Context.Localize("{0} has no such refinement.", Context.Localize(Label)))));
        return errors.Count > before ? null
            : SpeaksAsFilter && Path is null ? (own!, FilterClauses.Of(own!.ToFilter()!.Node).Text)
            : (Path?.Rows is null ? own! : OverRows(own!, input, refined), $"{Context.Localize(Label)} {Describe(input)}{words}");
    }

    /// <summary>Checks of the condition's own kind, on an input that is well formed.</summary>
    private protected virtual Task CheckAsync(CriterionInput input, CancellationToken cancellationToken) => Task.CompletedTask;

    /// <summary>Whether the clause asks for the entities that do not have the related rows which it matches.</summary>
    private protected virtual bool DeniesRows(CriterionInput input) => false;

    private static string[] RefinementKeys => ["count_refinement", "date_refinement"];

    private protected static bool IsFilledIn(JsonElement refinement) =>
        refinement.ValueKind == JsonValueKind.Object ? refinement.GetPropertyCount() > 0 : !refinement.IsAbsent();

    private async Task ValidateAsync(CriterionInput input, CancellationToken cancellationToken)
    {
        BeforeValidation.ForEach(callback => callback(input));
        if (_clauses.Count > 0 && !Offered.Any(clause => clause.Id == input.Clause))
        {
            input.Reject(
                "clause",
                input.Has("clause") ? "{0} has no clause {1}." : "Choose a clause for {0}.",
                Context.Localize(Label),
                StoredText.Quote(input.Clause));
            return;
        }

        foreach (var field in FieldsOf(input))
        {
            field.Check(input);
        }

        if (input.Errors is not [])
        {
            return;
        }

        await CheckAsync(input, cancellationToken);
        foreach (var rule in RulesOf(input))
        {
            if (!input.Errors.Exists(error => error.Field == rule.Field) && !await rule.IsValidAsync(input, cancellationToken))
            {
                input.Reject(rule.Field, rule.Message);
            }
        }
    }

    private async Task<Match?> TryApplyAsync(CriterionInput input, CancellationToken cancellationToken)
    {
        try
        {
            var own = IsCustomClause(input.Clause) ? ApplyCustomClause(input) : await ApplyAsync(input, cancellationToken);
            return Wrappers.Aggregate(own, (match, wrap) => wrap(input, match));
        }
        catch (StickleInputException refusal)
        {
            input.Reject("input", refusal.Message);
            return null;
        }
    }

    // Counting for each entity, rather than grouping the related rows, is what lets "fewer than 2" find those with none.
    private Match OverRows(Match rows, CriterionInput input, Dictionary<RefineCondition, Match> refined)
    {
        if (DateRefinement is not null && refined.TryGetValue(DateRefinement, out var dates))
        {
            rows = Match.All(rows, dates);
        }

        var count = CountRefinement is null ? null : refined.GetValueOrDefault(CountRefinement);
        var test = count?.Test(Path!.OverRows(nameof(Enumerable.Count), rows)) ?? Path!.OverRows(nameof(Enumerable.Any), rows);
        var match =
            Match.Of(Expression.Lambda(test, Path!.Entity)).ForThisViewer(rows.DependsOnViewer || count?.DependsOnViewer is true);
        return DeniesRows(input) ? Match.Not(match) : match;
    }
}
