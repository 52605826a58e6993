using Stickle;

namespace Demo.Segments;

[StickleSegmentMetadata(Name = "Growing companies", Description = "Monthly revenue is higher than 90 days ago")]
public sealed class GrowingCompanies : Segment<Company>
{
    public override IQueryable<Company> Build(IQueryable<Company> companies) => companies
        .StickleWhere(Filter.Number("mrr").Increased().BetweenDateRanges(compareTo: ("-180d", "-90d"), current: ("-90d", "now")));
}
