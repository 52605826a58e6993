using Spectre.Console;

namespace Stickle.Cli.Shell;

/// <summary>The user's side of a command.</summary>
/// <param name="Out">Takes results, and nothing else.</param>
/// <param name="Error">Takes messages and progress.</param>
/// <param name="Folder">Where the user's relative paths start, which is not the current folder when running in an app.</param>
/// <param name="ShowsProgress">Whether <paramref name="Error"/> is a screen.</param>
internal sealed record Terminal(TextWriter Out, TextWriter Error, string Folder, bool ShowsProgress)
{
    /// <summary>Whether the user wants the app's log and stack traces.</summary>
    public bool Verbose { get; set; }

    public string PathOf(string path) =>
        string.IsNullOrWhiteSpace(path) ? throw new StickleInputException("A path is empty.") : Path.GetFullPath(path, Folder);

    public void Say(string message) => Error.WriteLine(Passwords.Hide(message));

    /// <summary>Shows a bar for work whose length is not known.</summary>
    public Task<T> WhileAsync<T>(string doing, Func<Task<T>> work) => WithProgressAsync(report =>
    {
        report(doing, null);
        return work();
    });

    /// <summary>Shows a bar for each stage that the work reports, with the fraction of it that is done.</summary>
    public Task<T> WithProgressAsync<T>(Func<Action<string, double?>, Task<T>> work)
    {
        if (!ShowsProgress)
        {
            return work((_, _) => { });
        }

        // Left to itself, Spectre would judge by standard output, which may well be a pipe.
        var ansi = Environment.GetEnvironmentVariable("TERM") is { Length: > 0 } ? AnsiSupport.Yes : AnsiSupport.Detect;
        var screen = AnsiConsole.Create(new() { Out = new Screen(Error), Ansi = ansi, Interactive = InteractionSupport.Yes });
        return screen.Progress().AutoClear(true)
            .Columns(new TaskDescriptionColumn { Alignment = Justify.Left }, new ProgressBarColumn(), new ElapsedTimeColumn())
            .StartAsync(bars =>
            {
                ProgressTask? bar = null;
                return work((stage, done) =>
                {
                    if (bar?.Description != stage)
                    {
                        bar?.Value(1).StopTask();
                        bar = bars.AddTask(stage, maxValue: 1);
                    }

                    bar.IsIndeterminate(done is null).Value(done ?? 0);
                });
            });
    }

    private sealed class Screen(TextWriter writer) : IAnsiConsoleOutput
    {
        private readonly AnsiConsoleOutput _size = new(writer);

        public TextWriter Writer => writer;

        public bool IsTerminal => true;

        public int Width => _size.Width;

        public int Height => _size.Height;

        public void SetEncoding(System.Text.Encoding encoding)
        {
        }
    }
}
