using Stickle.Attributes;
using Stickle.Facts;
using Stickle.Hosting;
using Stickle.Models;

namespace Stickle.Import;

/// <summary>Compares a snapshot of attributes with what the database holds.</summary>
internal static class CurrentAttributes
{
    /// <summary>The facts that would change an attribute's current value.</summary>
    public static async Task<List<Fact>> ChangesAsync(
        StickleRuntime runtime, StoredModel model, List<Fact> facts, CancellationToken cancellationToken)
    {
        await using var session = await runtime.OpenAsync(cancellationToken);
        var current = await CurrentValues.ReadAsync(
            session, model, facts.Select(fact => (fact.Subject, fact.Metric.Id)), cancellationToken);
        return [.. facts.Cast<AttributeFact>().Where(fact => fact.Value.Text != current[fact].Text)];
    }
}
