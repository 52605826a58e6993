using System.Linq.Expressions;

namespace Stickle.Refine;

/// <summary>Configures any condition. Each method returns the condition as the type that it was given.</summary>
public static class ConditionExtensions
{
    /// <summary>Sets what the user sees, in place of the id in words.</summary>
    public static T Display<T>(this T condition, string display)
        where T : RefineCondition => Change(condition, () => condition.Label = display);

    /// <summary>Sets the attribute, as in <c>(User u) => u.Company.Name</c>.</summary>
    public static T Attribute<T, TEntity>(this T condition, Expression<Func<TEntity, object?>> attribute)
        where T : RefineCondition => Change(condition, () => condition.Path = new(attribute));

    /// <summary>Sends a value to the builder with the condition.</summary>
    public static T WithMeta<T>(this T condition, string key, object? value)
        where T : RefineCondition => condition.WithMeta(key, () => value);

    /// <summary>Sends a value to the builder, which is worked out only when the configuration is asked for.</summary>
    public static T WithMeta<T>(this T condition, string key, Func<object?> value)
        where T : RefineCondition => Change(condition, () => condition.Meta[key] = value ?? (() => null));

    /// <summary>Neither offers nor accepts these clauses. Of this and the next two methods, the last call wins.</summary>
    public static T WithoutClauses<T>(this T condition, params string[] clauses)
        where T : RefineCondition => Change(condition, () => condition.ClauseChoices.Add((clauses, false, null)));

    /// <summary>Offers and accepts these clauses and no others.</summary>
    public static T OnlyClauses<T>(this T condition, params string[] clauses)
        where T : RefineCondition => Change(condition, () => condition.ClauseChoices.Add((clauses, true, false)));

    /// <summary>Brings back clauses that were excluded.</summary>
    public static T WithClauses<T>(this T condition, params string[] clauses)
        where T : RefineCondition => Change(condition, () => condition.ClauseChoices.Add((clauses, true, null)));

    /// <summary>Shows clauses under other words, whatever the app has set for all conditions.</summary>
    public static T RemapClauseDisplays<T>(this T condition, Dictionary<string, string> displays)
        where T : RefineCondition =>
        Change(condition, () => displays.ToList().ForEach(pair => condition.ClauseDisplays[pair.Key] = pair.Value));

    /// <summary>Asks for an input whatever the clause.</summary>
    public static T WithInput<T>(this T condition, InputField field)
        where T : RefineCondition => Change(condition, () => condition.Inputs.Add(field));

    /// <summary>Adds a rule for users' input. It runs once the inputs are well formed.</summary>
    public static T WithRule<T>(this T condition, string field, Func<CriterionInput, bool> isValid, string message)
        where T : RefineCondition => condition.WithRule(field, (input, _) => Task.FromResult(isValid(input)), message);

    /// <summary>Adds a rule that has to wait for something.</summary>
    public static T WithRule<T>(
        this T condition, string field, Func<CriterionInput, CancellationToken, Task<bool>> isValid, string message)
        where T : RefineCondition => Change(condition, () => condition.Rules.Add(new(field, isValid, message)));

    /// <summary>Calls back before any validation. The callback may <see cref="CriterionInput.Reject"/> the input.</summary>
    public static T BeforeValidate<T>(this T condition, Action<CriterionInput> callback)
        where T : RefineCondition => Change(condition, () => condition.BeforeValidation.Add(callback));

    /// <summary>Adds a check of the condition's configuration. Where it does not hold, start-up fails with the message.</summary>
    public static T Ensure<T>(this T condition, Func<bool> holds, string message)
        where T : RefineCondition => Change(condition, () => condition.Ensurances.Add((holds, message)));

    /// <summary>Lets users narrow the related rows by their <c>CreatedAt</c>.</summary>
    public static T RefineByDate<T>(this T condition)
        where T : RefineCondition => condition.RefineByDate(new DateWithTimeCondition("created_at").Display("Date"));

    /// <summary>Lets users narrow the related rows by a date, as in <c>(Order o) => o.PlacedAt</c>.</summary>
    public static T RefineByDate<T, TRow>(this T condition, Expression<Func<TRow, object?>> date)
        where T : RefineCondition => condition.RefineByDate(new DateWithTimeCondition("date").Attribute(date));

    /// <summary>Lets users narrow the related rows with a date condition of your own, whose attribute is of those rows.</summary>
    public static T RefineByDate<T>(this T condition, DateCondition refinement)
        where T : RefineCondition => Change(condition, () => condition.DateRefinement = refinement);

    /// <summary>Lets users say how many related rows must match. Without that, one is enough.</summary>
    public static T RefineByCount<T>(this T condition)
        where T : RefineCondition => condition.RefineByCount(new NumericCondition("count"));

    /// <summary>The same with a numeric condition of your own. It always tests the count, and takes no fractions.</summary>
    public static T RefineByCount<T>(this T condition, NumericCondition refinement)
        where T : RefineCondition => Change(condition, () => condition.CountRefinement = refinement);

    private static T Change<T>(T condition, Action change)
    {
        ArgumentNullException.ThrowIfNull(condition);
        change();
        return condition;
    }
}
