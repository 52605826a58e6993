using Stickle.Facts;
using Stickle.Storage;

namespace Stickle.Models;

/// <summary>
/// The anonymous ids of one model. Their facts are stored like any others, but no entity has this model, so no filter reads them.
/// </summary>
internal sealed record AnonymousModel : StoredModel
{
    public AnonymousModel(StickleModel owner)
        : base(owner.Name + AnonymousSuffix, KeyType.Text) => Owner = owner;

    public StickleModel Owner { get; }

    /// <summary>The same fact, about a subject of the owner.</summary>
    public static Fact HandOver(Fact fact, StoredModel owner, object subject) =>
        (fact is EventFact { Route: { } route } request ? request with { Route = route.In(owner.Id) } : fact) with
        {
            Model = owner,
            Subject = subject,
            Metric = fact.Metric.In(owner.Id),
        };

    /// <summary>A query for the ids that have been merged into a subject of the owner.</summary>
    public Sql MergedInto(Tables tables, object subject) =>
        $"SELECT subject FROM {tables.For(this).Subjects} WHERE merged_into = {StoredKeyText(subject)} AND model = {Id} "
            + $"ORDER BY 1";

    /// <summary>Checks an anonymous id, which is its own stored form.</summary>
    public string ParseKey(string text) => text.Length is > 0 and <= StickleModel.MaxKeyLength && StoredText.IsClean(text)
        ? text
        : throw new StickleInputException(
            $"{StoredText.Quote(text)} cannot be an anonymous id of {Owner.Name}, " +
            $"which is 1 to {StickleModel.MaxKeyLength} characters of valid text.");

    // The generated members would follow the owner back here for ever.
    public bool Equals(AnonymousModel? other) => Id == other?.Id;

    public override int GetHashCode() => Id;

    public override string ToString() => Name;
}
