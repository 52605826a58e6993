namespace Stickle.Filters;

public partial class ActivityTarget
{
    /// <summary>A habit, such as at least twice in 3 of the last 4 weeks. The latest period ends with today.</summary>
    /// <param name="times">The fewest occurrences that make a period count.</param>
    /// <param name="periods">The fewest periods that must count.</param>
    /// <param name="ofLast">How many periods to look at, up to 1,000.</param>
    /// <param name="interval">The length of each.</param>
    public Filter Regularly(int times, int periods, int ofLast, StickleInterval interval) =>
        new(new RegularNode(Source, times, periods, ofLast, interval).Checked());

    /// <summary>Some activity, and then none up to now.</summary>
    /// <param name="active">The time before the quiet one, which must have an occurrence.</param>
    /// <param name="quiet">The time up to now, which must have none.</param>
    public Filter Stopped(TimeSpan active, TimeSpan quiet) =>
        new(new PauseNode(Source, BehaviourNode.Length(active), BehaviourNode.Length(quiet), Recent: null));

    /// <summary>Some activity, then none, and then some again.</summary>
    /// <param name="active">The time before the quiet one, which must have an occurrence.</param>
    /// <param name="quiet">The time before the recent one, which must have none.</param>
    /// <param name="recent">The time up to now, which must have an occurrence.</param>
    public Filter Restarted(TimeSpan active, TimeSpan quiet, TimeSpan recent) =>
        new(new PauseNode(Source, BehaviourNode.Length(active), BehaviourNode.Length(quiet), BehaviourNode.Length(recent)));
}
