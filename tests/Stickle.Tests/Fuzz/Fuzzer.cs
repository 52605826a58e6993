using System.Diagnostics;
using System.Globalization;
using Xunit.Abstractions;

namespace Stickle.Tests.Fuzz;

/// <summary>An input, and its trial: true if it was accepted, false if it was refused as documented, and else it throws.</summary>
internal sealed record FuzzCase(string Input, Func<Task<bool>> Try);

/// <summary>
/// Makes each case from a seed of its own. STICKLE_FUZZ_SECONDS keeps every fuzzer going for that long, and STICKLE_FUZZ_SEED
/// is the first seed, so that a failure's seed repeats it at once.
/// </summary>
internal static class Fuzzer
{
    // Only there to end a case that hangs.
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(90);

    public static async Task RunAsync(ITestOutputHelper output, int cases, Func<Random, FuzzCase> make)
    {
        var (first, seconds) = (Setting("STICKLE_FUZZ_SEED") ?? 1, Setting("STICKLE_FUZZ_SECONDS") ?? 0);
        var (clock, findings, tried, accepted) = (Stopwatch.StartNew(), new Dictionary<string, string>(), 0, 0);
        for (; tried < cases || clock.Elapsed.TotalSeconds < seconds; tried++)
        {
            var (input, trial) = make(new(first + tried));
            var trying = Task.Run(trial);
            try
            {
                accepted += await trying.WaitAsync(Patience) ? 1 : 0;
            }
            catch (Exception error)
            {
                // One of each kind, so that a common fault does not hide a rare one.
                var place = error.StackTrace?.Split('\n').FirstOrDefault(line => line.Contains(" Stickle."));
                var kind = $"{error.GetType().Name}{place}{string.Concat(error.Message.Where(char.IsLetter).Take(30))}";
                findings.TryAdd(kind, $"Seed {first + tried}: {Shorten(input)}\n{Shorten(error.Message)}\n{place}");
                if (!trying.IsCompleted)
                {
                    break;
                }
            }
        }

        output.WriteLine($"{tried} cases from seed {first}, {accepted} accepted.");
        Assert.True(findings.Count == 0, string.Join("\n\n", findings.Values));
        Assert.True(accepted > tried / 10 && accepted < tried * 0.95, $"{accepted} of {tried} accepted: one side is untested.");
    }

    private static string Shorten(string text) => string.Concat(
        (text.Length > 900 ? $"{text[..600]} … {text[^300..]}" : text)
        .Select(letter => char.IsControl(letter) || char.IsSurrogate(letter) ? $"<{(int)letter:X2}>" : $"{letter}"));

    private static int? Setting(string name) =>
        Environment.GetEnvironmentVariable(name) is { } text ? int.Parse(text, CultureInfo.InvariantCulture) : null;
}
