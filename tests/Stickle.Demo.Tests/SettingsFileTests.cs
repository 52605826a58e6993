using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using System.Text.RegularExpressions;
using Stickle;

namespace Demo.Tests;

public sealed class SettingsFileTests
{
    private static readonly JsonSerializerOptions EnumsByName = new() { Converters = { new JsonStringEnumConverter() } };
    private static readonly string[] Defaults =
        [.. Flatten("Stickle", JsonSerializer.SerializeToNode(new StickleOptions(), EnumsByName))];

    [Fact]
    public void The_settings_file_shows_every_option_at_its_default_and_no_other() =>
        Assert.Equal(Defaults.Order(), Flatten("Stickle", JsonNode.Parse(Read("appsettings.json"))!["Stickle"]).Order());

    [Fact]
    public void The_configuration_page_has_a_row_for_every_option_with_its_default_and_no_other()
    {
        var rows = Regex.Matches(Read("configuration.md"), @"^\| `(Stickle:[\w:]+)` \| `([^`]*)` \|", RegexOptions.Multiline);

        Assert.Equal(Defaults.Order(), rows.Select(row => $"{row.Groups[1]} = {row.Groups[2]}").Order());
    }

    private static string Read(string file) => File.ReadAllText(Path.Combine(AppContext.BaseDirectory, file));

    private static IEnumerable<string> Flatten(string key, JsonNode? node) => node is JsonObject { Count: > 0 } section
        ? section.SelectMany(member => Flatten($"{key}:{member.Key}", member.Value))
        : [$"{key} = {node?.ToJsonString().Trim('"') ?? "null"}"];
}
