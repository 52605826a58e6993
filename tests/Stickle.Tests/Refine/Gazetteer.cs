using RefineConditions;

namespace Stickle.Tests.Refine;

public sealed class Gazetteer : IGeocoder
{
    public Task<(double Latitude, double Longitude)?> FindAsync(string address, CancellationToken cancellationToken) =>
        Task.FromResult<(double, double)?>(address == "Fair Park" ? (32.78, -96.76) : null);
}
