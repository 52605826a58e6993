using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;
using Stickle.Cli.Commands;

namespace Stickle.Cli.Shell;

/// <summary>The usual help, followed by a command's examples, or at the top by the first of each command's.</summary>
internal sealed class HelpWithExamples : SynchronousCommandLineAction
{
    public override bool ClearsParseErrors => true;

    public override int Invoke(ParseResult parseResult)
    {
        var code = new HelpAction().Invoke(parseResult);
        var (command, output) = (parseResult.CommandResult.Command, parseResult.InvocationConfiguration.Output);
        output.WriteLine("Examples:");
        var examples = (command as ToolCommand)?.Examples
            ?? command.Subcommands.OfType<ToolCommand>().Select(each => each.Examples[0]);
        foreach (var example in examples)
        {
            output.WriteLine($"  dotnet stickle {example}");
        }

        return code;
    }
}
