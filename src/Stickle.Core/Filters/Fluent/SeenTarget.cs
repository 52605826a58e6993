namespace Stickle.Filters;

/// <summary>The time of a subject's first or last event, waiting for a test. It is missing for one who never did it.</summary>
public sealed class SeenTarget : TimeTests
{
    internal SeenTarget(Source source, Seen seen)
        : base(test => new SeenNode(source, seen, test))
    {
    }

    /// <summary>From this long ago up to and including now.</summary>
    public Filter InLast(TimeSpan span) => Between(Window.Last(span).Start, StickleTime.Now);
}
