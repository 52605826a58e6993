using System.Diagnostics;
using System.Text.Json;

namespace Stickle.Benchmarks;

/// <summary>The results of a run. A ratio above 1 means that Stickle is faster.</summary>
internal sealed class Report
{
    private const int Runs = 7;

    private readonly List<(string Name, double Stickle, double Baseline, string Remark)> _cases = [];
    private readonly List<string> _notes = [];

    /// <summary>What Stickle took, in milliseconds: in each case, and in some work that has no baseline.</summary>
    public OrderedDictionary<string, double> Times { get; } = [];

    public static async Task<(double Milliseconds, T Result)> TimeAsync<T>(Func<Task<T>> work)
    {
        var started = Stopwatch.GetTimestamp();
        var result = await work();
        return (Stopwatch.GetElapsedTime(started).TotalMilliseconds, result);
    }

    /// <summary>
    /// The median time of each, run in turns after one round of warming up. They must all give the same answer.
    /// </summary>
    public static Task<(double[] Medians, long Answer)> RaceAsync(string name, params Func<Task<long>>[] contenders) =>
        RaceAsync(name, _ => Task.CompletedTask, contenders);

    /// <summary>The same, with some work that is not timed before each turn. That is given the contender's index.</summary>
    public static async Task<(double[] Medians, long Answer)> RaceAsync(
        string name, Func<int, Task> prepare, params Func<Task<long>>[] contenders)
    {
        var times = contenders.Select(_ => new List<double>()).ToArray();
        long? answer = null;
        for (var run = 0; run <= Runs; run++)
        {
            foreach (var (index, contender) in contenders.Index())
            {
                await prepare(index);
                var (milliseconds, result) = await TimeAsync(contender);
                times[index].Add(milliseconds);
                answer = (answer ?? result) == result ? result : throw new InvalidOperationException(
                    $"{name}: contender {index} answered {result}, and another {answer}.");
            }
        }

        return ([.. times.Select(taken => taken.Skip(1).Order().ElementAt(Runs / 2))], answer!.Value);
    }

    public async Task CompareAsync(string name, Func<Task<long>> stickle, Func<Task<long>> baseline)
    {
        var (medians, answer) = await RaceAsync(name, stickle, baseline);
        Add(name, medians[0], medians[1], $"{answer:N0} match");
    }

    public void Add(string name, double stickleMilliseconds, double baselineMilliseconds, string remark)
    {
        Console.Error.WriteLine($"{name}: {stickleMilliseconds:N1} ms against {baselineMilliseconds:N1} ms");
        _cases.Add((name, stickleMilliseconds, baselineMilliseconds, remark));
        AddTime(name, stickleMilliseconds);
    }

    public void AddTime(string name, double milliseconds) => Times[name] = milliseconds;

    public void IncludeCases(string prefix, Report other) =>
        _cases.AddRange(other._cases.Select(row => row with { Name = prefix + row.Name }));

    public void IncludeNotes(string label, Report other) => _notes.AddRange(other._notes.Select(note => $"{label}: {note}"));

    /// <summary>A figure that is no ratio.</summary>
    public void Note(string text)
    {
        Console.Error.WriteLine(text);
        _notes.Add(text);
    }

    public void Print(TextWriter output)
    {
        output.WriteLine("| Case | Stickle, ms | Baseline, ms | Ratio | |\n|---|--:|--:|--:|---|");
        _cases.ForEach(row => output.WriteLine(
            $"| `{row.Name}` | {row.Stickle:N1} | {row.Baseline:N1} | {row.Baseline / row.Stickle:N2} | {row.Remark} |"));
        output.WriteLine();
        var windows = _cases.FindAll(row => row.Name is "filter_7d" or "filter_30d" or "filter_90d" or "filter_180d");
        if (windows.Count > 0)
        {
            var mean = Math.Exp(windows.Average(row => Math.Log(row.Baseline / row.Stickle)));
            output.WriteLine($"The geometric mean of the four windows is {mean:N2}.");
        }

        _notes.ForEach(output.WriteLine);
    }

    public string ToJson() => JsonSerializer.Serialize(
        new { ratios = _cases.ToDictionary(row => row.Name, row => Math.Round(row.Baseline / row.Stickle, 3)) });
}
