using System.CommandLine;

namespace Stickle.Cli.Commands;

/// <summary>A command, which runs the same in an app and alone.</summary>
internal abstract class ToolCommand(string name, string description) : Command(name, description)
{
    /// <summary>What follows <c>dotnet stickle</c> in each example of the help.</summary>
    public abstract IReadOnlyList<string> Examples { get; }

    /// <summary>Returns the exit code.</summary>
    public abstract Task<int> RunAsync(ParseResult given, Workspace workspace, CancellationToken cancellationToken);

    protected Option<T> AddOption<T>(string name, string? valueName, string description)
    {
        var option = new Option<T>(name) { HelpName = valueName, Description = description };
        Add(option);
        return option;
    }

    protected Argument<string> AddArgument(string name, string description)
    {
        var argument = new Argument<string>(name) { Description = description };

        // The parser would take a misspelt option for the argument.
        argument.Validators.Add(result =>
        {
            if (result.Tokens is [{ Value: ['-', '-', ..] and var option }])
            {
                result.AddError($"{Name} has no option {option}.");
            }
        });
        Add(argument);
        return argument;
    }
}
