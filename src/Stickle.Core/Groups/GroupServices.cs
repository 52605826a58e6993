using Microsoft.Extensions.DependencyInjection;

namespace Stickle.Groups;

internal static class GroupServices
{
    public static void AddTo(IServiceCollection services)
    {
        services.AddHostedService<GroupStartup>();
        services.AddSingleton<GroupLookup>();
        services.AddScoped<IMemberAttributes, MemberAttributes>();
    }
}
