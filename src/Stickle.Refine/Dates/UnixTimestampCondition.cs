namespace Stickle.Refine;

/// <summary>Filters seconds since 1970 by the day that they fall on in the user's zone.</summary>
/// <param name="id">What blueprints hold.</param>
public class UnixTimestampCondition(string id) : DateCondition(id)
{
    /// <inheritdoc/>
    protected override bool Accepts(Type attributeType) => attributeType == typeof(int) || attributeType == typeof(long);
}
