using System.Security.Claims;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.Logging;

namespace Stickle.Soak;

/// <summary>An event that the soak can find again, by its number.</summary>
internal sealed record Payment(long Number, int User, decimal Value, DateTimeOffset? At, string? Id = null);

/// <summary>The app under test, with Stickle's default options. The worker is the same program, and gets no calls.</summary>
internal static class ShopHost
{
    public const string App = "app";
    public const string Worker = "worker";
    public const string WriteKey = "soak";

    public static WebApplication Build(string connectionString, Action<ILoggingBuilder>? logging = null)
    {
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrelCore().UseUrls("http://127.0.0.1:0");
        logging?.Invoke(builder.Logging);
        builder.Services.AddRouting().AddDbContext<ShopDb>(options => options.UseNpgsql(connectionString));
        builder.Services.AddStickle<ShopDb>(options => options.Protocol.WriteKey = WriteKey);
        return builder.Build();
    }

    /// <summary>Prints its address once it has started, and ends with its standard input, so it outlives no soak.</summary>
    public static async Task RunAsync(string role, string connectionString)
    {
        var app = Build(connectionString, logging => logging
            .SetMinimumLevel(LogLevel.Warning)
            .AddSimpleConsole(format => format.TimestampFormat = "HH:mm:ss ")
            .AddConsole(console => console.LogToStandardErrorThreshold = LogLevel.Trace));
        if (role == App)
        {
            Map(app);
        }

        await app.StartAsync();
        Console.WriteLine(app.Urls.Single());
        await Task.Factory.StartNew(Console.In.ReadToEnd, default, TaskCreationOptions.LongRunning, TaskScheduler.Default);
    }

    private static void Map(WebApplication app)
    {
        app.Use((context, next) =>
        {
            if (context.Request.Query["as"] is [{ } user])
            {
                context.User = new(new ClaimsIdentity([new(ClaimTypes.NameIdentifier, user)], "query"));
            }

            return next(context);
        });
        app.UseStickle();
        app.MapStickle();
        app.MapGet("/pages/{page}", (int page) => page);
        app.MapGet("/in-credit", (ShopDb db) => db.Users.StickleWhere(InCredit.Balance).CountAsync());
        app.MapPost("/awaited", (Payment payment, IStickleTracker tracker) => TrackAsync(tracker, payment));
        app.MapPost("/flushed", (Payment payment, IStickleTracker tracker) =>
        {
            var isQueued = tracker.Track(Subject(payment.User), "payment", payment.Value, new { payment.Number }, payment.At);
            return isQueued ? tracker.FlushAsync() : throw new InvalidOperationException("The queue is full.");
        });
        app.MapPost("/score/{user}/{score}", (int user, int score, IStickleTracker tracker) =>
            tracker.SetAttributeAsync(Subject(user), "score", score));
        app.MapPost("/transaction", async (Payment payment, bool commit, ShopDb db, IStickleTracker tracker) =>
        {
            await using var transaction = await db.Database.BeginTransactionAsync();
            var user = await db.Users.SingleAsync(user => user.Id == payment.User);
            (user.Plan, user.CompanyId) = (payment.Value > 0 ? "pro" : "free", (int)(payment.Number % ShopDb.CompanyCount) + 1);
            await db.SaveChangesAsync();
            await TrackAsync(tracker, payment);
            await (commit ? transaction.CommitAsync() : transaction.RollbackAsync());
        });
    }

    private static Task TrackAsync(IStickleTracker tracker, Payment payment) =>
        tracker.TrackAsync(Subject(payment.User), "payment", payment.Value, new { payment.Number }, payment.At, payment.Id);

    private static StickleSubject Subject(int user) => StickleSubject.Of<User>(user);
}
