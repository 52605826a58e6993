using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;

namespace Stickle.Cli.Alone;

/// <summary>Stickle on a database with no app.</summary>
internal static class AloneServices
{
    public static ServiceProvider Build(DatabaseAddress database, TimeProvider? clock)
    {
        var services = new ServiceCollection();
        services.AddSingleton(clock ?? TimeProvider.System);
        services.AddSingleton<IConfiguration>(new ConfigurationBuilder().AddEnvironmentVariables().Build());
        services.AddSingleton(database.Tables);
        services.AddDbContext<AloneDb>(database.Configure);
        services.AddStickle<AloneDb>().Types.Only = [];
        return services.BuildServiceProvider();
    }
}
