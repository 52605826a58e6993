using Stickle.Facts;
using Stickle.Time;

namespace Stickle.Import;

/// <summary>What reading a file needs to know of the database that it is for.</summary>
/// <param name="Model">The model's name, which suggests the id column.</param>
/// <param name="ParseKey">Gives the stored form of a key, or refuses it.</param>
/// <param name="Zone">The zone of times that name none.</param>
internal sealed record ImportTarget(string Model, Func<string, object> ParseKey, TimeZoneInfo Zone)
{
    public FutureLimit? Future { get; init; }

    public Instant CheckTime(Instant at) => Future?.Check(FactRules.Time(at)) ?? FactRules.Time(at);
}
