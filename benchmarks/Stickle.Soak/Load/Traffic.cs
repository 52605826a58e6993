using System.Net.Http.Json;
using System.Text.Json;

namespace Stickle.Soak;

/// <summary>Callers of every way into Stickle. Only a call whose events have ids is sent again, as the docs advise.</summary>
internal sealed class Traffic(Child app, Ledger ledger) : IDisposable
{
    private const int Callers = 8;

    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(3);

    private readonly HttpClient _client = new(new SocketsHttpHandler { UseProxy = false }) { Timeout = Patience };

    public async Task RunAsync(int seed, Task until, CancellationToken cancellationToken)
    {
        var callers = Enumerable.Range(1, Callers).Select(async caller =>
        {
            var random = new Random(unchecked((seed * 100) + caller));
            while (!until.IsCompleted)
            {
                await Task.Delay(random.Next(300), cancellationToken);
                await (app.Address is null ? Task.CompletedTask : CallAsync(random, cancellationToken));
            }
        });
        await Task.WhenAll([until, .. callers]);
    }

    public void Dispose() => _client.Dispose();

    private static object Track(Payment payment, string? visitor) => new
    {
        type = "track",
        @event = "payment",
        messageId = $"m{payment.Number}",
        userId = visitor is null ? payment.User : (int?)null,
        anonymousId = visitor,
        timestamp = payment.At,
        properties = new { number = payment.Number, value = payment.Value },
    };

    private Task CallAsync(Random random, CancellationToken stop) => random.Next(100) switch
    {
        < 25 => OnceAsync("/awaited", ledger.Open(random), Outcome.Acknowledged, stop),
        < 35 => OnceAsync("/flushed", ledger.Open(random), Outcome.Acknowledged, stop),
        < 45 => OnceAsync("/transaction?commit=true", ledger.Open(random), Outcome.Acknowledged, stop),
        < 48 => OnceAsync("/transaction?commit=false", ledger.Open(random), Outcome.RolledBack, stop),
        < 58 => WithIdAsync(ledger.Open(random), stop),
        < 66 => BatchAsync(random, isAnonymous: false, stop),
        < 70 => BatchAsync(random, isAnonymous: true, stop),
        < 80 => SendAsync($"/score/{random.Next(ShopDb.UserCount) + 1}/{random.Next(100)}", new { }, stop),
        < 97 => SendAsync($"/pages/{random.Next(20)}?as={random.Next(ShopDb.UserCount) + 1}", body: null, stop),
        _ => SendAsync("/in-credit", body: null, stop),
    };

    private async Task OnceAsync(string path, Payment payment, Outcome outcome, CancellationToken stop) =>
        ledger.Note(payment, await SendAsync(path, payment, stop) ? outcome : Outcome.Unknown);

    private async Task WithIdAsync(Payment payment, CancellationToken stop)
    {
        await InsistAsync("/awaited", payment with { Id = $"p{payment.Number}" }, stop);
        ledger.Note(payment, Outcome.Acknowledged);
    }

    private async Task BatchAsync(Random random, bool isAnonymous, CancellationToken stop)
    {
        int? user = isAnonymous ? random.Next(ShopDb.UserCount) + 1 : null;
        var payments = Enumerable.Range(0, random.Next(1, 13)).Select(_ => ledger.Open(random, user)).ToList();
        var visitor = isAnonymous ? $"visitor-{payments[0].Number}" : null;
        var batch = payments.ConvertAll(payment => Track(payment, visitor));
        await InsistAsync("/stickle/v1/batch", new { writeKey = ShopHost.WriteKey, batch }, stop);
        if (isAnonymous)
        {
            await InsistAsync("/stickle/v1/alias", new { writeKey = ShopHost.WriteKey, previousId = visitor, userId = user }, stop);
        }

        payments.ForEach(payment => ledger.Note(payment, Outcome.Acknowledged));
    }

    private async Task InsistAsync(string path, object body, CancellationToken stop)
    {
        var limit = DateTime.UtcNow + Patience;
        while (!await SendAsync(path, body, stop))
        {
            do
            {
                await Task.Delay(250, stop);
                if (DateTime.UtcNow > limit)
                {
                    throw new TimeoutException($"The app has not taken a call of {path} for {Patience}.");
                }
            }
            while (app.Address is null);
            ledger.NoteResending();
        }
    }

    // A call that hangs is no outcome: its timeout fails the run.
    private async Task<bool> SendAsync(string path, object? body, CancellationToken stop)
    {
        if (app.Address is not { } address)
        {
            return false;
        }

        try
        {
            using var answer = await (body is null
                ? _client.GetAsync(new Uri(address, path), stop)
                : _client.PostAsJsonAsync(new Uri(address, path), body, JsonSerializerOptions.Web, stop));
            return answer.IsSuccessStatusCode;
        }
        catch (HttpRequestException)
        {
            return false;
        }
    }
}
