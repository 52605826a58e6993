namespace Stickle.Refine;

/// <summary>Filters an instant by the day that it falls on in the user's zone.</summary>
public class DateWithTimeCondition : DateCondition
{
    /// <summary>Starts the condition.</summary>
    /// <param name="id">What blueprints hold.</param>
    public DateWithTimeCondition(string id)
        : base(id) => HasTime = true;
}
