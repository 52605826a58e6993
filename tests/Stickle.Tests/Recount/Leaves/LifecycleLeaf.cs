using System.Text.Json.Nodes;
using Stickle.Filters;

namespace Stickle.Tests.Recount.Leaves;

internal sealed class LifecycleLeaf : LeafKind
{
    public override int Weight => 6;

    public override Question Ask(Random random, World world)
    {
        var (target, json, entries) = Tally.Activity(random, world);
        List<DateTimeOffset> Past(Subject subject) =>
            [.. subject.Members.Append(subject).SelectMany(entries).Select(entry => entry.At).Where(at => at <= world.Now)];
        return random.OneIn(2) ? Regular(random, world, target, json, Past) : Pause(random, world, target, json, Past);
    }

    private static Question Regular(
        Random random, World world, ActivityTarget target, JsonObject json, Func<Subject, List<DateTimeOffset>> past)
    {
        var (word, interval, ofLast) = random.Pick(
            ("day", StickleInterval.Day, random.Pick(1, 2, 3, 30, 300)),
            ("week", StickleInterval.Week, random.Next(1, 30)),
            ("month", StickleInterval.Month, random.Next(1, 9)));
        var (today, times) = (world.DayOf(world.Now), random.Pick(1, 1, 2, 3));
        DateOnly Back(int periods) =>
            word == "month" ? today.AddMonths(-periods) : today.AddDays(-periods * (word == "week" ? 7 : 1));
        int Kept(Subject subject) => past(subject).ConvertAll(world.DayOf) is var days
            ? Enumerable.Range(0, ofLast).Count(ago => days.Count(day => day <= Back(ago) && day > Back(ago + 1)) >= times)
            : 0;

        var periods = Math.Max(1, Kept(random.Pick(world.Subjects)));
        (json["lifecycle"], json["interval"]) = ("regularly", word);
        (json["times"], json["periods"], json["ofLast"]) = (times, periods, ofLast);
        return new(target.Regularly(times, periods, ofLast, interval), json, subject => Kept(subject) >= periods);
    }

    private static Question Pause(
        Random random, World world, ActivityTarget target, JsonObject json, Func<Subject, List<DateTimeOffset>> past)
    {
        // The three spans end at facts of one subject, or a microsecond from them.
        var ages = past(random.Pick(world.Subjects)).Concat(Dice.Many(3, () => world.AnyInstant(random)))
            .Select(at => (world.Now - at).Duration()).Distinct().Order().ToList();
        var (stopped, tick) = (random.OneIn(2), TimeSpan.FromMicroseconds(1));
        var place = stopped ? 0 : random.Next(ages.Count);
        TimeSpan Age(int index) => ages[Math.Min(index, ages.Count - 1)] - (tick * random.Next(2));
        var recent = stopped ? null : Length.Of(Age(place), world);
        var back = recent?.Span ?? TimeSpan.Zero;
        var quiet = Length.Of(Age(place + random.Next(stopped ? 0 : 1, 3)) - back, world);
        var active = random.OneIn(2) ? Length.Any(random, world) : Length.Of(Age(place + 3) - back - quiet.Span, world);
        (json["lifecycle"], json["active"], json["quiet"]) = (stopped ? "stopped" : "restarted", active.Json, quiet.Json);
        if (recent is not null)
        {
            json["recent"] = recent.Json;
        }

        return new(
            stopped ? target.Stopped(active.Span, quiet.Span) : target.Restarted(active.Span, quiet.Span, back),
            json,
            subject => past(subject).ConvertAll(at => world.Now - at) is var ago
                && ago.Exists(age => age > back + quiet.Span && age <= back + quiet.Span + active.Span)
                && !ago.Exists(age => (stopped || age > back) && age <= back + quiet.Span)
                && (stopped || ago.Exists(age => age <= back)));
    }
}
