namespace Stickle.Filters;

/// <summary>A leaf about when things happened, or in what order.</summary>
internal abstract record BehaviourNode : FilterNode
{
    public abstract IEnumerable<Source> Sources { get; }

    public override int Depth => Sources.Max(source => source.Depth);

    public override int Conditions => Sources.Sum(source => source.Conditions);

    /// <summary>A length of time as a filter holds it: in whole microseconds, and within the range of an offset.</summary>
    public static TimeSpan Length(TimeSpan span) =>
        span.Ticks >= TimeSpan.TicksPerMicrosecond && span <= TimeSpan.FromDays(StickleTime.MaxDaysFromNow)
            ? new(span.Ticks - (span.Ticks % TimeSpan.TicksPerMicrosecond))
            : throw new StickleInputException(
                $"A length of time must be above zero and at most {StickleTime.MaxDaysFromNow} days, but got {span}.");
}

/// <summary>A test of the time of a subject's first or last event.</summary>
internal sealed record SeenNode(Source Source, Seen Seen, ValueTest Test) : BehaviourNode
{
    public override IEnumerable<Source> Sources => [Source];
}

/// <param name="Steps">Each is strictly later than the one before.</param>
/// <param name="Within">The most from the first step to the last, if there is a limit.</param>
/// <param name="Without">What may not happen between the first step and the last.</param>
/// <param name="During">Where every step lies.</param>
internal sealed record SequenceNode(IReadOnlyList<Source> Steps, TimeSpan? Within, Source? Without, Window During) : BehaviourNode
{
    public const int MaxSteps = 10;

    public override IEnumerable<Source> Sources => Without is null ? Steps : Steps.Append(Without);

    public static List<Source> Checked(IEnumerable<Source> steps) =>
        steps.Take(MaxSteps + 1).ToList() is { Count: >= 2 and <= MaxSteps } list
            ? list
            : throw new StickleInputException($"A sequence needs from 2 to {MaxSteps} steps.");
}

/// <summary>One event in a window, and then a whole length of time without another.</summary>
internal sealed record UnfollowedNode(Source Did, Source NotFollowedBy, TimeSpan Within, Window During) : BehaviourNode
{
    public override IEnumerable<Source> Sources => [Did, NotFollowedBy];
}

/// <summary>At least so many times in each of at least so many of the last periods.</summary>
internal sealed record RegularNode(Source Source, int Times, int Periods, int OfLast, StickleInterval Interval) : BehaviourNode
{
    public const int MaxPeriods = 1_000;

    public override IEnumerable<Source> Sources => [Source];

    public RegularNode Checked() =>
        Times < 1 ? throw new StickleInputException($"Regularly needs at least 1 time in a period, but got {Times}.")
        : Periods < 1 || Periods > OfLast || OfLast > MaxPeriods ? throw new StickleInputException(
            $"Regularly needs from 1 to all of at most {MaxPeriods} periods, but got {Periods} of {OfLast}.")
        : Enum.IsDefined(Interval) ? this
        : throw new StickleInputException($"{Interval} is not a day, a week or a month.");
}

/// <summary>Activity and then none: up to now for one who stopped, or up to a <paramref name="Recent"/> restart.</summary>
internal sealed record PauseNode(Source Source, TimeSpan Active, TimeSpan Quiet, TimeSpan? Recent) : BehaviourNode
{
    public override IEnumerable<Source> Sources => [Source];

    /// <summary>The active, the quiet and any recent window, each starting where the one before ends.</summary>
    public Window[] Windows()
    {
        var recent = Recent ?? TimeSpan.Zero;
        var (back, quiet) = (Window.Last(recent), Window.Last(recent + Quiet).Start);

        // Three of the longest lengths are more than a TimeSpan holds.
        var whole = Active < TimeSpan.MaxValue - recent - Quiet ? recent + Quiet + Active : TimeSpan.MaxValue;
        Window[] pause = [new(Window.Last(whole).Start, quiet), new(quiet, back.Start)];
        return Recent is null ? pause : [.. pause, back];
    }
}

internal enum Seen
{
    FirstSeen,
    LastSeen,
}
