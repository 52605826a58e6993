using Stickle.Attributes;
using Stickle.Facts;
using Stickle.Hosting;
using Stickle.Models;
using Stickle.Storage;

namespace Stickle.Import;

/// <summary>Compares a snapshot of attributes with what the database holds.</summary>
internal static class CurrentAttributes
{
    /// <summary>
    /// The facts, all of one time, that differ from the value in force then. That is the current value unless a later one is
    /// stored, so only such subjects have their history read.
    /// </summary>
    public static async Task<List<Fact>> ChangesAsync(
        StickleRuntime runtime, StoredModel model, List<Fact> facts, CancellationToken cancellationToken)
    {
        await using var session = await runtime.OpenAsync(cancellationToken);
        var current = await CurrentValues.ReadAsync(
            session, model, facts.Select(fact => (fact.Subject, fact.Metric.Id)), cancellationToken);
        var byLateness = facts.Cast<AttributeFact>().ToLookup(fact => current[fact].At > fact.At);
        List<Fact> changes = [.. byLateness[false].Where(fact => fact.Value.Text != current[fact].Text)];
        foreach (var late in byLateness[true].GroupBy(fact => (Metric: fact.Metric.Id, fact.At)))
        {
            var subjects = session.Provider.Dialect.IsOneOf($"subject", model.KeyType, [.. late.Select(fact => fact.Subject)]);
            var inForce = (await session.QueryAsync(
                $"""
                SELECT subject, text FROM (
                SELECT subject, text, row_number() OVER (PARTITION BY subject ORDER BY {AttributeSql.LatestFirst}) AS place
                FROM {session.Provider.TablesBySubject(model).AttributeHistory}
                WHERE metric = {late.Key.Metric} AND at <= {late.Key.At} AND {subjects}
                ) history WHERE place = 1
                """,
                row => (model.ReadKey(row, 0), row.TextOrNull(1)),
                cancellationToken)).ToHashSet();
            changes.AddRange(late.Where(fact => !inForce.Contains((fact.Subject, fact.Value.Text))));
        }

        return changes;
    }
}
