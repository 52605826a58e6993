using Stickle.Facts;
using Stickle.Models;
using Stickle.Storage;

namespace Stickle.Attributes;

/// <summary>The current values of some attributes of some subjects.</summary>
internal sealed class CurrentValues
{
    // SQLite allows 500 terms in a compound query.
    private const int MetricsInAQuery = 100;

    private readonly Dictionary<(object Subject, long Metric), StoredValue> _values = [];

    public StoredValue this[AttributeFact fact]
    {
        get => _values.GetValueOrDefault((fact.Subject, fact.Metric.Id), StoredValue.None);
        private set => _values[(fact.Subject, fact.Metric.Id)] = value;
    }

    public static async Task<CurrentValues> ReadAsync(
        StorageSession session,
        StoredModel model,
        IEnumerable<(object Subject, long Metric)> wanted,
        CancellationToken cancellationToken)
    {
        var current = new CurrentValues();
        var selects = wanted.Distinct().GroupBy(pair => pair.Metric, pair => pair.Subject).Select(subjects => (Sql)$"""
            SELECT subject, metric, at, sequence, text FROM {session.Tables.For(model).Attributes}
            WHERE metric = {subjects.Key} AND {session.Provider.Dialect.IsOneOf($"subject", model.KeyType, [.. subjects])}
            """);
        foreach (var some in selects.Chunk(MetricsInAQuery))
        {
            var rows = await session.QueryAsync(
                Sql.UnionAll(some),
                row => (
                    Key: (model.ReadKey(row, 0), row.GetInt64(1)),
                    Value: new StoredValue(session.Provider.ReadInstant(row, 2), row.GetInt64(3), row.TextOrNull(4))),
                cancellationToken);
            rows.ForEach(row => current._values[row.Key] = row.Value);
        }

        return current;
    }

    /// <summary>
    /// Goes through a batch in order, while its subjects are held. It takes out the values from rows that are no news, and
    /// notes on each value what it replaces.
    /// </summary>
    public void Settle(List<Fact> facts)
    {
        var kept = facts.Select(fact => fact is AttributeFact value ? Settle(value) : fact).OfType<Fact>().ToList();
        facts.Clear();
        facts.AddRange(kept);
    }

    private AttributeFact? Settle(AttributeFact fact)
    {
        var current = this[fact];
        if (fact.FromRow && (fact.Value.Text == current.Text || (fact.Expected is { } expected && expected != current)))
        {
            return null;
        }

        if (!current.YieldsTo(fact))
        {
            if (!fact.FromRow)
            {
                return fact;
            }

            // The row has the last word, even where the clock that dated the current value is ahead of this one.
            fact = fact with { At = current.At, Sequence = Math.Max(fact.Sequence, current.Sequence + 1) };
        }

        this[fact] = new(fact.At, fact.Sequence, fact.Value.Text);
        return fact.Value.Text == current.Text ? fact : fact with { Replaced = current };
    }
}
