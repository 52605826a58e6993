using System.CommandLine;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;
using Stickle.Cli.Alone;
using Stickle.Cli.Serving;
using Stickle.Protocol;

namespace Stickle.Cli.Commands;

internal sealed class ServeCommand : ToolCommand
{
    private readonly Option<string> _urls;
    private readonly Option<string> _writeKey;
    private readonly Option<string> _browserKey;
    private readonly Option<string[]> _origins;
    private readonly Option<string> _password;

    public ServeCommand()
        : base("serve", "Shows the dashboard, takes events from Segment's SDKs and runs the workers, until it is stopped")
    {
        _urls = AddOption<string>("--urls", "URL", "Where to listen; several are separated by ';'");
        _urls.DefaultValueFactory = _ => "http://127.0.0.1:5080";
        _writeKey = AddOption<string>("--write-key", "KEY", "The secret key of the server routes, which are closed without one");
        _browserKey = AddOption<string>("--browser-key", "KEY", "Opens the browser routes, where anyone can write as any user");
        _origins = AddOption<string[]>("--allow-origin", "ORIGIN", "An origin whose pages may call the routes (repeats)");
        _password = AddOption<string>("--password", "TEXT", "The dashboard's password, needed to listen beyond this machine");
    }

    public override IReadOnlyList<string> Examples => ["serve --database shop.db --urls http://127.0.0.1:5080 --write-key KEY"];

    public override async Task<int> RunAsync(ParseResult given, Workspace workspace, CancellationToken cancellationToken)
    {
        Configure(workspace.Runtime.Options, given, workspace);
        var urls = Server.Addresses(given.GetRequiredValue(_urls), workspace.Runtime.Options.Dashboard.Password);
        await workspace.RequireOwnModelsAsync(cancellationToken);
        if (workspace.IsAlone)
        {
            workspace.Get<ILoggerFactory>().AddProvider(new TerminalLog(workspace.Terminal));
            var writer = workspace.Get<CallWriter>();
            writer.KeepsRows = true;
            writer.Memberships =
                workspace.Model.EntityType.ClrType == typeof(User) ? new(Memberships.For(workspace).AddAsync) : null;
        }

        if (workspace.Runtime.Options.Protocol is { WriteKey: null or "", BrowserKey: null or "" })
        {
            workspace.Terminal.Say("The tracking routes are closed. Open them with --write-key.");
        }

        await Server.RunAsync(workspace, urls, cancellationToken);
        return 0;
    }

    private void Configure(StickleOptions options, ParseResult given, Workspace workspace)
    {
        options.Protocol.WriteKey = given.GetValue(_writeKey) ?? options.Protocol.WriteKey;
        options.Protocol.BrowserKey = given.GetValue(_browserKey) ?? options.Protocol.BrowserKey;
        options.Dashboard.Password = given.GetValue(_password) ?? options.Dashboard.Password;
        options.Requests.UserModel = workspace.ModelName is null ? options.Requests.UserModel : workspace.Model.Name;
        foreach (var origin in given.GetValue(_origins) ?? [])
        {
            options.Protocol.AllowedOrigins.Add(origin);
        }

        var checks = workspace.Get<IEnumerable<IValidateOptions<StickleOptions>>>();
        if (checks.Select(check => check.Validate(Microsoft.Extensions.Options.Options.DefaultName, options))
                .FirstOrDefault(result => result.Failed) is { } fault)
        {
            throw new StickleInputException(fault.FailureMessage!);
        }
    }
}
