using Stickle.Refine.Inputs;

namespace Stickle.Refine;

/// <summary>The words that link a condition to the user's input, such as "starts with".</summary>
/// <param name="id">What blueprints hold. It must never change, and a short one keeps ids short.</param>
/// <param name="display">What the user sees.</param>
public sealed class Clause(string id, string display)
{
    /// <summary>What blueprints hold.</summary>
    public string Id => id;

    /// <summary>What the user sees, before remapping and translation.</summary>
    public string Display => display;

    internal List<string> InputNames { get; } = [];

    internal List<InputField> OwnInputs { get; } = [];

    internal List<Rule> Rules { get; } = [];

    /// <summary>Asks for standard inputs by name, such as <c>value</c> or <c>date1</c>.</summary>
    public Clause RequiresInputs(params IEnumerable<string> names)
    {
        InputNames.AddRange(names);
        return this;
    }

    /// <summary>Asks for an input of the clause's own.</summary>
    public Clause WithInput(InputField field)
    {
        ArgumentNullException.ThrowIfNull(field);
        OwnInputs.Add(field);
        return this;
    }

    /// <summary>Adds a rule that holds only when this clause is chosen. It runs once the inputs are well formed.</summary>
    public Clause WithRule(string field, Func<CriterionInput, bool> isValid, string message)
    {
        ArgumentNullException.ThrowIfNull(isValid);
        Rules.Add(new(field, (input, _) => Task.FromResult(isValid(input)), message));
        return this;
    }
}
