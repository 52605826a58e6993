using System.Diagnostics;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;
using Stickle.Hosting;

namespace Stickle.Cli.InApp;

/// <summary>
/// An app's host, built and never started. The app's entry point runs until it has built the host, and its thread is then
/// held for good: an exception would run the app's handlers, which log a crash or dispose of what the services need.
/// </summary>
internal sealed class AppHost(IHost host) : IAsyncDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(2);

    public IServiceProvider Services => host.Services;

    public static async Task<AppHost> BuildAsync(
        Action main,
        TimeProvider? clock,
        bool keepLogging,
        CancellationToken cancellationToken)
    {
        var events = new HostEvents(services =>
        {
            if (clock is not null)
            {
                services.AddSingleton(clock);
            }

            if (!keepLogging)
            {
                services.AddSingleton<ILoggerFactory>(NullLoggerFactory.Instance);
            }
        });
        using var listening = DiagnosticListener.AllListeners.Subscribe(events);
        new Thread(() => events.Run(main)) { IsBackground = true, Name = "App" }.Start();
        try
        {
            var built = await events.Built.WaitAsync(Patience, cancellationToken);
            return built.Services.GetService<StickleRuntime>() is not null ? new(built) : throw new StickleInputException(
                "The app builds its host without Stickle. Call builder.Services.AddStickle<YourDbContext>() before Build().");
        }
        catch (TimeoutException)
        {
            throw new InvalidOperationException(
                $"The app did not build a host within {Patience.Minutes} minutes. {HostEvents.Needed}");
        }
    }

    public async ValueTask DisposeAsync()
    {
        if (host is IAsyncDisposable disposable)
        {
            await disposable.DisposeAsync();
        }
    }

    /// <summary>Follows the diagnostic events that every host builder sends as it builds.</summary>
    private sealed class HostEvents(Action<IServiceCollection> configure)
        : IObserver<DiagnosticListener>, IObserver<KeyValuePair<string, object?>>
    {
        public const string Needed = "The tool needs it to call Build() on a builder from WebApplication or Host.";

        private readonly TaskCompletionSource<IHost> _built = new(TaskCreationOptions.RunContinuationsAsynchronously);
        private readonly AsyncLocal<bool> _isInApp = new();

        public Task<IHost> Built => _built.Task;

        public void Run(Action main)
        {
            _isInApp.Value = true;
            try
            {
                main();
                _built.TrySetException(new StickleInputException($"The app ended without building a host. {Needed}"));
            }
            catch (Exception error)
            {
                _built.TrySetException(new InvalidOperationException("The app failed before its host was built.", error));
            }
        }

        public void OnNext(DiagnosticListener value)
        {
            // The builder disposes of the listener, and the subscription with it.
            if (_isInApp.Value && value.Name == "Microsoft.Extensions.Hosting")
            {
                value.Subscribe(this);
            }
        }

        public void OnNext(KeyValuePair<string, object?> value)
        {
            if (value is ("HostBuilding", IHostBuilder builder))
            {
                builder.ConfigureServices(configure);
            }
            else if (value is ("HostBuilt", IHost built))
            {
                _built.TrySetResult(built);
                Thread.Sleep(Timeout.Infinite);
            }
        }

        public void OnCompleted()
        {
        }

        public void OnError(Exception error)
        {
        }
    }
}
