using System.Runtime.InteropServices;
using System.Text;

namespace Stickle.Cli.Shell;

/// <summary>Connects the tool to this process's streams and signals.</summary>
internal static class ToolProcess
{
    /// <summary>
    /// How long a cancelled command may take to stop. SQLite cannot be interrupted; its transaction rolls back.
    /// </summary>
    public static readonly TimeSpan Grace = TimeSpan.FromSeconds(3);

    public static int Run(string[] args) => RunIn(Environment.CurrentDirectory, appMain: null, args);

    public static int RunIn(string folder, Action? appMain, string[] args)
    {
        // The console's stream discards what is written to a closed pipe, so `query | head` ends without an error.
        var results = Console.IsOutputRedirected
            ? new StreamWriter(Console.OpenStandardOutput(), new UTF8Encoding(false))
            : Console.Out;
        var isScreen = !Console.IsErrorRedirected && Environment.GetEnvironmentVariable("TERM") != "dumb";
        var terminal = new Terminal(results, Console.Error, folder, isScreen);

        // Whatever an app prints is no result.
        Console.SetOut(Console.Error);

        using var cancel = new CancellationTokenSource();
        using var interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Stop);
        using var terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Stop);
        var run = Task.Run(() => new Tool(terminal, appMain).RunAsync(args, cancel.Token));
        Task.WaitAny(run, Task.Delay(Timeout.Infinite, cancel.Token));

        // The process that started an app's waits a little longer than that one does.
        if (run.Wait(appMain is null ? Grace + TimeSpan.FromSeconds(2) : Grace))
        {
            return run.Result;
        }

        const string ShowCursor = "\e[?25h";
        terminal.Say(isScreen ? ShowCursor + Failures.Cancelled : Failures.Cancelled);
        return Failures.Failed;

        void Stop(PosixSignalContext signal)
        {
            signal.Cancel = true;
            _ = cancel.CancelAsync();
        }
    }
}
