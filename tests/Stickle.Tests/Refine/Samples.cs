using Stickle.Refine;

namespace Stickle.Tests.Refine;

public interface IGeocoder
{
    Task<(double Latitude, double Longitude)?> FindAsync(string address, CancellationToken cancellationToken);
}

public sealed class Gazetteer : IGeocoder
{
    public Task<(double Latitude, double Longitude)?> FindAsync(string address, CancellationToken cancellationToken) =>
        Task.FromResult<(double, double)?>(address == "Fair Park" ? (32.78, -96.76) : null);
}

public sealed class DistanceCondition : RefineCondition
{
    private readonly IGeocoder _geocoder;

    public DistanceCondition(string id, IGeocoder geocoder)
        : base(id)
    {
        _geocoder = geocoder;
        this.Ensure(() => Miles > 0, "Set Miles to what counts as near.");
        this.WithRule("value", async (input, token) => await FindAsync(input, token) is not null, "We cannot find that address.");
    }

    public double Miles { get; set; }

    protected override IEnumerable<Clause> StandardClauses() =>
        [new Clause("near", "Is Near").RequiresInputs("value"), new Clause("not", "Is Not Near").RequiresInputs("value")];

    protected override async ValueTask<Match> ApplyAsync(CriterionInput input, CancellationToken cancellationToken)
    {
        // Over a few miles the earth is flat enough, and a degree of latitude is 69 miles.
        var (north, east) = (await FindAsync(input, cancellationToken))!.Value;
        var (squeeze, limit) = (Math.Pow(Math.Cos(north * Math.PI / 180), 2), Math.Pow(Miles / 69, 2));
        var near = Match.Where<Employee>(e => e.Branch != null
            && Math.Pow(e.Branch.Latitude - north, 2) + (Math.Pow(e.Branch.Longitude - east, 2) * squeeze) < limit);
        return input.Clause == "near" ? near : Match.Not(near);
    }

    private Task<(double, double)?> FindAsync(CriterionInput input, CancellationToken token) =>
        _geocoder.FindAsync(input.Text("value")!, token);
}

public sealed class CalendarCondition(string id) : DateWithTimeCondition(id)
{
    protected override IEnumerable<Clause> CustomClauses() =>
        [new("ty", "Is This Year"), new Clause("week", "Is Within a Week of").RequiresInputs("date1")];

    protected override (DateOnly? Date1, DateOnly? Date2, string Clause) ModifyDatesAndClause(
        DateOnly? date1, DateOnly? date2, string clause) => clause switch
        {
            "ty" => (new DateOnly(Today.Year, 1, 1), new DateOnly(Today.Year, 12, 31), Clauses.Between),
            "week" => (date1?.AddDays(-7), date1?.AddDays(7), Clauses.Between),
            _ => (date1, date2, clause),
        };
}
