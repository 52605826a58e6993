using System.Diagnostics;
using System.Text.Json;

namespace Stickle.Benchmarks;

/// <summary>The results of a run. A ratio above 1 means that Stickle is faster.</summary>
internal sealed class Report
{
    private const int Runs = 7;

    private readonly List<(string Name, double Stickle, double Baseline, string Remark)> _cases = [];
    private readonly List<string> _notes = [];

    public static async Task<(double Milliseconds, T Result)> TimeAsync<T>(Func<Task<T>> work)
    {
        var started = Stopwatch.GetTimestamp();
        var result = await work();
        return (Stopwatch.GetElapsedTime(started).TotalMilliseconds, result);
    }

    /// <summary>
    /// The median time of each, run in turns after one round of warming up. They must all give the same answer.
    /// </summary>
    public static async Task<(double[] Medians, long Answer)> RaceAsync(string name, params Func<Task<long>>[] contenders)
    {
        var times = contenders.Select(_ => new List<double>()).ToArray();
        long? answer = null;
        for (var run = 0; run <= Runs; run++)
        {
            foreach (var (index, contender) in contenders.Index())
            {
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
    }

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
        _notes.ForEach(output.WriteLine);
    }

    public string ToJson() => JsonSerializer.Serialize(
        new { ratios = _cases.ToDictionary(row => row.Name, row => Math.Round(row.Baseline / row.Stickle, 3)) });
}
