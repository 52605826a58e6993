using System.Data.Common;
using System.Diagnostics;
using Stickle.Describing;
using Stickle.Filters;
using Stickle.Hosting;
using Stickle.Querying;
using Stickle.Schema;
using Stickle.Storage;
using Stickle.Time;
using Stickle.Translation;

namespace Stickle.Explaining;

/// <summary>Looks into one subject. It reads each condition's value, and works out every verdict from those in memory.</summary>
internal sealed record Inquiry(StorageSession Session, TranslationContext Context, object Subject, CancellationToken Cancellation)
{
    public static async Task<Explanation> ExplainAsync(
        StickleRuntime runtime, StorageSession session, Condition condition, object subject, CancellationToken cancellationToken)
    {
        // Read afresh, since retention may have moved on since this process last looked.
        var settings = (await DatabaseSettings.LoadAsync(session, cancellationToken))!;
        return await CombineAsync(condition, leaf => new(
            session,
            leaf with { Subjects = [subject], Settings = settings, RawFromDay = RawHorizon.Of(runtime, settings) },
            subject,
            cancellationToken), subject, cancellationToken);
    }

    public static Clause Describe(Condition condition) => condition switch
    {
        Condition.Combined combined => Clause.Join(combined.Junction, combined.Parts.Select(Describe)),
        Condition.Negated negated => Clause.Not(Describe(negated.Part)),
        Condition.Behaviour behaviour => FilterClauses.Of(behaviour.Leaf),
        OrdinaryCondition ordinary => ordinary.Description,
        _ => throw new UnreachableException(),
    };

    public Task<Explanation> ExplainAsync(FilterNode node) =>
        CombineAsync(Condition.From(node, Context), _ => this, Subject, Cancellation);

    public Task<List<T>> ReadAsync<T>(Sql query, Func<DbDataReader, T> read) => Session.QueryAsync(query, read, Cancellation);

    public async Task<T> ReadOneAsync<T>(Sql query, Func<DbDataReader, T> read) => (await ReadAsync(query, read)).Single();

    public Instant? InstantOrNull(DbDataReader row, int ordinal) =>
        row.IsDBNull(ordinal) ? null : Session.Provider.ReadInstant(row, ordinal);

    /// <summary>The measure of some rows, exactly, or null if they give it no value.</summary>
    public Task<Fraction?> MeasureAsync(Measure measure, Sql rows) => ReadOneAsync(
        $"SELECT {measure.Columns} FROM (\n{rows}\n) measured",
        row => row.IsDBNull(0) ? (Fraction?)null : Fraction.Parse(row.GetString(0)).Over(Fraction.Parse(row.GetString(1))));

    private static async Task<Explanation> CombineAsync(
        Condition condition, Func<TranslationContext, Inquiry> inquire, object subject, CancellationToken cancellationToken)
    {
        switch (condition)
        {
            case Condition.Combined combined:
                var parts = new List<Explanation>();
                foreach (var part in combined.Parts)
                {
                    parts.Add(await CombineAsync(part, inquire, subject, cancellationToken));
                }

                return combined.Junction == Junction.All
                    ? new(ExplanationKind.All, "all of these", parts.TrueForAll(part => part.Matches)) { Parts = parts }
                    : new(ExplanationKind.Any, "any of these", parts.Exists(part => part.Matches)) { Parts = parts };
            case Condition.Negated negated:
                var opposite = await CombineAsync(negated.Part, inquire, subject, cancellationToken);
                return new(ExplanationKind.Not, "the opposite of this", !opposite.Matches) { Parts = [opposite] };
            case Condition.Behaviour behaviour:
                return (await inquire(behaviour.Context).FindAsync(behaviour.Leaf)).Of(Describe(condition).Text);
            default:
                return (await ((OrdinaryCondition)condition).FindAsync(subject, cancellationToken))
                    .Of(Describe(condition).Text, isFromRow: true);
        }
    }

    private Task<Finding> FindAsync(FilterNode leaf)
    {
        // Translated for its errors alone, so that an explanation refuses whatever the query would.
        ConditionTranslator.Translate(leaf, Context);
        return leaf switch
        {
            AttributeNode attribute => AttributeFindings.CurrentAsync(attribute, this),
            AttributeHistoryNode history => AttributeFindings.PastAsync(history, this),
            AggregateNode aggregate => ActivityFindings.AggregateAsync(aggregate, this),
            DeltaNode delta => ActivityFindings.DeltaAsync(delta, this),
            PauseNode pause => ActivityFindings.PauseAsync(pause, this),
            RegularNode regular => ActivityFindings.RegularAsync(regular, this),
            SeenNode seen => OrderFindings.SeenAsync(seen, this),
            SequenceNode sequence => OrderFindings.SequenceAsync(sequence, this),
            UnfollowedNode unfollowed => OrderFindings.UnfollowedAsync(unfollowed, this),
            MemberNumberNode members => BelongingFindings.MemberNumberAsync(members, this),
            AccountNode account => BelongingFindings.AccountAsync(account, this),
            SegmentNode segment => BelongingFindings.SegmentAsync(segment, this),
            SampleNode sample => Task.FromResult(BelongingFindings.Sample(sample, Subject)),
            _ => throw new UnreachableException($"{leaf.GetType().Name} has no explanation."),
        };
    }
}
