using Stickle;

namespace Demo.Segments;

[StickleSegmentMetadata(Name = "Ideal customers", Description = "Mid-sized software firms with over 10 active users")]
public sealed class IdealCustomerProfile : Segment<Company>
{
    public override IQueryable<Company> Build(IQueryable<Company> companies) => companies
        .Where(company => company.Employees >= 50 && company.Employees <= 500)
        .Where(company => company.Industry == "Software" || company.Industry == "Technology")
        .StickleWhere(Filter.Number("monthly_active_users").GreaterThan(10))
        .StickleWhere(Filter.Number("mrr").GreaterThan(1_000));
}
