using Stickle.Refine;

namespace RefineConditions;

public interface IPlace
{
    double Latitude { get; }

    double Longitude { get; }
}

public interface IGeocoder
{
    Task<(double Latitude, double Longitude)?> FindAsync(string address, CancellationToken cancellationToken);
}

/// <summary>Near an address that the user types. Its attribute is an <see cref="IPlace"/>, such as a branch.</summary>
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

    protected override bool UsesAttribute => true;

    protected override IEnumerable<Clause> StandardClauses() =>
        [new Clause("near", "Is Near").RequiresInputs("value"), new Clause("not", "Is Not Near").RequiresInputs("value")];

    protected override async ValueTask<Match> ApplyAsync(CriterionInput input, CancellationToken cancellationToken)
    {
        // Over a few miles the earth is flat enough, and a degree of latitude is 69 miles.
        var (north, east) = (await FindAsync(input, cancellationToken))!.Value;
        var (squeeze, limit) = (Math.Pow(Math.Cos(north * Math.PI / 180), 2), Math.Pow(Miles / 69, 2));
        var near = AttributeMatches<IPlace>(place =>
            Math.Pow(place.Latitude - north, 2) + (Math.Pow(place.Longitude - east, 2) * squeeze) < limit);
        return input.Clause == "near" ? near : Match.Not(near);
    }

    private Task<(double, double)?> FindAsync(CriterionInput input, CancellationToken token) =>
        _geocoder.FindAsync(input.Text("value")!, token);
}
