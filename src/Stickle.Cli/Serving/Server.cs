using System.Net;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.DataProtection;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Stickle.Facts;
using Stickle.Hosting;
using Stickle.Hybridly;
using Stickle.Protocol;

namespace Stickle.Cli.Serving;

/// <summary>A web host of the tool's own around the workspace's services, so none of an app's routes or workers starts.</summary>
internal static class Server
{
    // Within the time that the tool gives a command to stop. A call that is cut off was not confirmed, and is sent again.
    private static readonly TimeSpan ShutdownTimeout = TimeSpan.FromSeconds(2);

    public static async Task RunAsync(Workspace workspace, string[] urls, CancellationToken stop)
    {
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrelCore().UseUrls(urls);
        builder.Logging.AddProvider(new TerminalLog(workspace.Terminal));
        builder.Services.AddRoutingCore().AddHttpContextAccessor().AddSingleton<IHostLifetime, ToolLifetime>();
        builder.Services.Configure<HostOptions>(host => host.ShutdownTimeout = ShutdownTimeout);
        builder.Services.Add(PageServices());
        foreach (var service in workspace.Get<IEnumerable<IHostedService>>().OfType<LifecycleService>())
        {
            builder.Services.AddSingleton<IHostedService>(service);
        }

        await using var web = builder.Build();
        var routes = new WorkspaceRoutes(web, workspace.Runtime.Services);
        var guarded = routes.MapStickle().WithMetadata(new OpenToLoopback());
        if (workspace.Runtime.Options.Dashboard.Password is { Length: > 0 } password)
        {
            guarded.WithMetadata(new RequiredPassword(password, TimeProvider.System));
        }

        web.MapGet("/", () => Results.Redirect("/stickle"));
        workspace.Get<ProtocolEndpoint>().MapTo(routes);

        await web.StartAsync(stop);
        foreach (var url in web.Urls)
        {
            workspace.Terminal.Out.WriteLine($"Listening on {url}");
        }

        await workspace.Terminal.Out.FlushAsync(CancellationToken.None);
        await web.WaitForShutdownAsync(stop);
    }

    /// <summary>The addresses to listen on. Any but loopback takes a password.</summary>
    public static string[] Addresses(string urls, string? password)
    {
        var all = Parse(urls);
        if (password is { Length: > 0 and < RequiredPassword.MinLength })
        {
            throw new StickleInputException($"The password must have at least {RequiredPassword.MinLength} characters.");
        }

        return string.IsNullOrEmpty(password) && Array.Find(all, url => !IsLoopback(url)) is { } open
            ? throw new StickleInputException(
                $"{open} can be reached from other machines, so the dashboard needs a password. "
                    + "Set Stickle__Dashboard__Password, or give --password.")
            : all;
    }

    // As Kestrel reads it, which listens on every interface for any name but localhost.
    private static bool IsLoopback(string url) => BindingAddress.Parse(url).Host is var host
        && (host.Equals("localhost", StringComparison.OrdinalIgnoreCase)
            || (IPAddress.TryParse(host, out var address) && IPAddress.IsLoopback(address)));

    // With keys that end with the process, and without the hosted service that would write some to the user's home.
    private static IEnumerable<ServiceDescriptor> PageServices() => new ServiceCollection()
        .AddHybridly()
        .AddDataProtection()
        .UseEphemeralDataProtectionProvider()
        .Services.Where(service => service.ServiceType != typeof(IHostedService));

    private static string[] Parse(string urls) =>
        urls.Split(';', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries) is [_, ..] all
        && all.All(IsPlainHttp)
            ? all
            : throw new StickleInputException(
                $"--urls takes addresses such as http://127.0.0.1:5080, not {StoredText.Quote(urls)}. "
                    + "For HTTPS, use a reverse proxy.");

    // Kestrel would read a mistyped port as part of the host, and listen on every interface.
    private static bool IsPlainHttp(string url) =>
        Uri.TryCreate(url.Replace('*', 'x').Replace('+', 'x'), UriKind.Absolute, out var uri)
        && uri is { Scheme: "http", PathAndQuery: "/" };

    /// <summary>The tool has its own handlers for signals.</summary>
    private sealed class ToolLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
