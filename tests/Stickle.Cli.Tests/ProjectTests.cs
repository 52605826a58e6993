using Stickle.Cli.InApp;

namespace Stickle.Cli.Tests;

public class ProjectTests
{
    [Theory]
    [InlineData("There is no project in ")]
    [InlineData("has several projects: A.csproj, B.csproj. Choose one with --project.", "A.csproj", "B.csproj")]
    public async Task A_folder_must_have_one_project(string message, params string[] projects)
    {
        await using var desk = Desk.Empty();
        Array.ForEach(projects, name => desk.Write(name, "<Project />"));

        var outcome = await desk.RunAsTypedAsync(["verify"]);

        Assert.Equal((2, ""), (outcome.Code, outcome.Out));
        Assert.Contains(message, outcome.Error, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_failed_build_shows_its_errors()
    {
        await using var desk = Desk.Empty();
        desk.Write("App.csproj", """
            <Project>
              <Target Name="Restore" />
              <Target Name="Build"><Error Text="Broken in $(Configuration)" /></Target>
            </Project>
            """);

        var outcome = await desk.RunAsTypedAsync(["verify", "--project", "App.csproj", "--configuration", "Release"]);

        Assert.Equal((1, ""), (outcome.Code, outcome.Out));
        Assert.Matches("Broken in Release.*\nThe build of App.csproj failed.\n$", outcome.Error);
    }

    [Fact]
    public async Task An_app_must_have_Stickle_in_the_version_of_the_tool()
    {
        await using var desk = Desk.Empty();
        var (app, stickle) = (desk.PathOf("App.dll"), desk.PathOf("Stickle.dll"));

        var absent = Assert.Throws<StickleInputException>(() => BuiltApp.Checked(desk.Folder, app));
        File.Copy(typeof(FactAttribute).Assembly.Location, stickle);
        var other = Assert.Throws<InvalidOperationException>(() => BuiltApp.Checked(desk.Folder, app));

        Assert.StartsWith("App does not use Stickle.", absent.Message, StringComparison.Ordinal);
        Assert.Matches(
            @"^App uses Stickle (\S+), but this tool is \S+ Run 'dotnet tool update dotnet-stickle --version \1 ",
            other.Message);
    }
}
