namespace Stickle;

/// <summary>A length of calendar time, in the database's zone.</summary>
public enum StickleInterval
{
    /// <summary>One day.</summary>
    Day,

    /// <summary>Seven days.</summary>
    Week,

    /// <summary>From one date to the same date of the next month.</summary>
    Month,
}
