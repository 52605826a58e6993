using Stickle;

namespace Demo.Segments;

[StickleSegmentMetadata(Name = "Ideal customers", Description = "Mid-sized software firms with over 10 active users")]
public sealed class IdealCustomerProfile : Segment<Company>
{
    public override IQueryable<Company> Build(IQueryable<Company> companies) => companies
        .StickleWhere(Filter.Number("employees").Between(50, 500))
        .StickleWhere(Filter.Text("industry").In("Software", "Technology"))
        .StickleWhere(Filter.Number("monthly_active_users").GreaterThan(10))
        .StickleWhere(Filter.Number("mrr").GreaterThan(1_000));
}
