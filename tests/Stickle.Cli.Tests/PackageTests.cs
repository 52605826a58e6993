using System.Reflection;

namespace Stickle.Cli.Tests;

public class PackageTests
{
    [Fact]
    public async Task The_packages_and_the_tool_work_in_a_new_app_outside_the_repository()
    {
        var configuration = typeof(PackageTests).Assembly.GetCustomAttribute<AssemblyConfigurationAttribute>()!.Configuration;

        var outcome = await Repository.RunAsync(
            "bash",
            Path.Combine(Repository.Root, "scripts/check-packages"),
            "--no-build", configuration);

        Assert.True(outcome.Code == 0, outcome.Out + outcome.Error);
    }
}
