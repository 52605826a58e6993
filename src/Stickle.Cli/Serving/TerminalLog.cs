using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;
using Stickle.Cli.Shell;

namespace Stickle.Cli.Serving;

/// <summary>Shows the warnings and errors of Stickle and of the web server.</summary>
internal sealed class TerminalLog(Terminal terminal) : ILoggerProvider, ILogger
{
    public ILogger CreateLogger(string categoryName) =>
        categoryName.StartsWith("Stickle", StringComparison.Ordinal) || categoryName.Contains("Kestrel", StringComparison.Ordinal)
            ? this
            : NullLogger.Instance;

    public IDisposable? BeginScope<TState>(TState state)
        where TState : notnull => null;

    public bool IsEnabled(LogLevel logLevel) => logLevel >= LogLevel.Warning;

    public void Log<TState>(
        LogLevel logLevel, EventId eventId, TState state, Exception? exception, Func<TState, Exception?, string> formatter)
    {
        if (IsEnabled(logLevel))
        {
            var cause = exception is null ? "" : $" {Failures.Describe(exception, terminal.Verbose)}";
            terminal.Say($"{logLevel}: {formatter(state, exception)}{cause}");
        }
    }

    public void Dispose()
    {
    }
}
