using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Routing;

namespace Stickle.Cli.Serving;

/// <summary>Routes on the tool's web host whose services are the workspace's, and the host's where it has none.</summary>
internal sealed class WorkspaceRoutes : IEndpointRouteBuilder
{
    private readonly IEndpointRouteBuilder _web;

    public WorkspaceRoutes(WebApplication web, IServiceProvider workspace)
    {
        (_web, ServiceProvider) = (web, new Either(workspace, web.Services));
        web.Use(async (context, next) =>
        {
            await using var scope = workspace.CreateStickleScope();
            var own = context.RequestServices;
            context.RequestServices = new Either(scope.ServiceProvider, own);
            try
            {
                await next(context);
            }
            finally
            {
                context.RequestServices = own;
            }
        });
    }

    public IServiceProvider ServiceProvider { get; }

    public ICollection<EndpointDataSource> DataSources => _web.DataSources;

    public IApplicationBuilder CreateApplicationBuilder() => _web.CreateApplicationBuilder();

    private sealed class Either(IServiceProvider first, IServiceProvider second) : IServiceProvider
    {
        public object? GetService(Type serviceType) =>
            first.GetService(serviceType) is { } found and not Array { Length: 0 } ? found : second.GetService(serviceType);
    }
}
