using System.Diagnostics;
using Stickle.Tests;

namespace Stickle.Soak;

/// <summary>Deals the faults from a shuffled deck, so that each comes as often as the others.</summary>
internal sealed class Chaos(OwnPostgres postgres, Relay relay, Child app, Child worker, Random random)
{
    private readonly SortedDictionary<string, int> _dealt = new(StringComparer.Ordinal);

    /// <summary>When it returns, everything is running again.</summary>
    public async Task RunAsync(TimeSpan length, CancellationToken cancellationToken)
    {
        (string Name, Func<Task> Inflict)[] deck =
        [
            ("app killed", () => RestartAsync(app, cancellationToken)),
            ("app killed during commits", () => BreakAsync(CommitFate.AnswerLost, () => RestartAsync(app, cancellationToken))),
            ("worker killed", () => RestartAsync(worker, cancellationToken)),
            ("PostgreSQL restarted", () => OutageAsync(postgres.StopAsync)),
            ("PostgreSQL crashed", () => OutageAsync(postgres.CrashAsync)),
            ("PostgreSQL crashed during commits", () => OutageAsync(() => BreakAsync(CommitFate.Withheld, postgres.CrashAsync))),
            ("connections cut", CutAsync),
            ("commits lost", () => BreakAsync(CommitFate.Lost, () => PauseAsync(0.3, 1))),
            ("answers to commits lost", () => BreakAsync(CommitFate.AnswerLost, () => PauseAsync(0.3, 1))),
        ];
        var clock = Stopwatch.StartNew();
        for (var turn = 0; clock.Elapsed < length; turn++)
        {
            if (turn % deck.Length == 0)
            {
                random.Shuffle(deck);
            }

            await PauseAsync(3, 8).WaitAsync(cancellationToken);
            var (name, inflict) = deck[turn % deck.Length];
            Console.WriteLine($"{DateTime.Now:HH:mm:ss}  {name}");
            _dealt[name] = _dealt.GetValueOrDefault(name) + 1;
            await inflict();
        }
    }

    public override string ToString() =>
        $"{string.Join(", ", _dealt.Select(fault => $"{fault.Key} {fault.Value}"))}; {relay.BrokenCommits} commits were hit";

    private static async Task RestartAsync(Child child, CancellationToken cancellationToken)
    {
        await child.KillAsync();
        await child.StartAsync(cancellationToken);
    }

    private async Task OutageAsync(Func<Task> stop)
    {
        await stop();
        await PauseAsync(0, 3);
        await postgres.StartAsync();
    }

    private async Task CutAsync()
    {
        for (var cut = 0; cut < 8; cut++)
        {
            relay.CutAll();
            await PauseAsync(0.05, 0.4);
        }
    }

    private async Task BreakAsync(CommitFate fate, Func<Task> meanwhile)
    {
        var before = relay.BrokenCommits;
        relay.Commits = fate;
        for (var wait = 0; wait < 500 && relay.BrokenCommits < before + 2; wait++)
        {
            await Task.Delay(10);
        }

        await meanwhile();
        relay.Commits = CommitFate.Passes;
    }

    private Task PauseAsync(double from, double to) =>
        Task.Delay(TimeSpan.FromSeconds(from + (random.NextDouble() * (to - from))));
}
