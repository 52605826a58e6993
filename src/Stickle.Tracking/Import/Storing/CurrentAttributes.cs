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
        var changes = new List<Fact>();
        foreach (var attribute in facts.Cast<AttributeFact>().GroupBy(fact => fact.Metric.Id))
        {
            var subjects = session.Provider.Dialect.IsOneOf($"subject", model.KeyType, [.. attribute.Select(f => f.Subject)]);
            var rows = await session.QueryAsync(
                $"""
                SELECT subject, text FROM {session.Tables.For(model).Attributes}
                WHERE metric = {attribute.Key} AND text IS NOT NULL AND {subjects}
                """,
                row => (model.KeyType == KeyType.Uuid ? row.GetGuid(0) : row.GetValue(0), (string?)row.GetString(1)),
                cancellationToken);
            var current = rows.ToHashSet();
            changes.AddRange(attribute.Where(fact => !current.Contains((fact.Subject, fact.Value.Text))));
        }

        return changes;
    }
}
