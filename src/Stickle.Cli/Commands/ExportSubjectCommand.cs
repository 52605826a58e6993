using System.CommandLine;
using System.IO.Pipelines;
using Stickle.Erasure;

namespace Stickle.Cli.Commands;

internal sealed class ExportSubjectCommand : ToolCommand
{
    private readonly Argument<string> _key;

    public ExportSubjectCommand()
        : base("export-subject", "Prints everything about one subject as JSON") => _key = AddArgument("KEY", "The subject's key");

    public override IReadOnlyList<string> Examples =>
        ["export-subject 42", "export-subject acme --model company --database shop.db"];

    public override async Task<int> RunAsync(ParseResult given, Workspace workspace, CancellationToken cancellationToken)
    {
        var (model, pipe) = (workspace.Model, new Pipe());
        var subject = model.ParseKey(given.GetRequiredValue(_key));
        await workspace.RequireDatabaseAsync(cancellationToken);
        await workspace.RequireOwnModelsAsync(cancellationToken);
        await Task.WhenAll(ExportAsync(), PrintAsync());
        return 0;

        async Task ExportAsync()
        {
            await using var json = pipe.Writer.AsStream();
            await SubjectExport.WriteAsync(workspace.Runtime, model, subject, json, cancellationToken);
        }

        async Task PrintAsync()
        {
            using var json = new StreamReader(pipe.Reader.AsStream());
            while (await json.ReadLineAsync(cancellationToken) is { } line)
            {
                workspace.Terminal.Out.WriteLine(line);
            }
        }
    }
}
