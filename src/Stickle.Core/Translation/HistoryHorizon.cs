using Stickle.Facts;
using Stickle.Schema;
using Stickle.Time;

namespace Stickle.Translation;

/// <summary>Refuses a question about an attribute's values from before the first day that retention keeps.</summary>
internal static class HistoryHorizon
{
    /// <exception cref="StickleInputException">The value in force at <paramref name="at"/> may have been deleted.</exception>
    public static void Check(string attribute, Instant at, DatabaseSettings settings)
    {
        if (settings.RollupsFromDay is { } kept && at < settings.RollupsFrom)
        {
            throw new StickleInputException(
                $"The history of {StoredText.Quote(attribute)} is kept from {IsoText.Format(DayCalendar.DateOf(kept))} on, "
                + "and this asks about an earlier time. Ask about a later one, or raise Stickle:Retention:RollupDays.");
        }
    }

    /// <summary>Returns <paramref name="until"/>, if the value in force just before it is kept.</summary>
    public static Instant CheckedEnd(string attribute, Instant until, DatabaseSettings settings)
    {
        Check(attribute, new(until.Microseconds - 1), settings);
        return until;
    }
}
