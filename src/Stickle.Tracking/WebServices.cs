using Microsoft.Extensions.DependencyInjection;
using Stickle.Browser;
using Stickle.Protocol;
using Stickle.Requests;

namespace Stickle.Tracking;

/// <summary>The services behind the ways in over HTTP.</summary>
internal static class WebServices
{
    public static void AddTo(IServiceCollection services)
    {
        services.AddSingleton<UserModels>();
        services.AddSingleton<Refusals>();
        services.AddSingleton<Visitors>();
        services.AddSingleton<IgnoredRequests>();
        services.AddSingleton<RequestTracking>();
        services.AddSingleton<SignInEvents>();
        services.AddSingleton<SignInMerges>();
        services.AddSingleton<AnonymousVisitors>();
        services.AddSingleton<BrowserEndpoint>();
        services.AddSingleton<MessageReader>();
        services.AddSingleton<CallWriter>();
        services.AddSingleton<ProtocolEndpoint>();
        ObservedAuthentication.AddTo(services);
    }
}
