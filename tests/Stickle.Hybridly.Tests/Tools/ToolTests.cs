using System.IO.Compression;
using System.Reflection;

namespace Stickle.Hybridly.Tests;

public class ToolTests
{
    [Fact]
    public async Task The_package_has_the_plugin_and_a_template_that_writes_the_table_that_these_tests_run()
    {
        using var folder = new TemporaryFolder();
        var project = Repository.PathOf("src/Stickle.Hybridly");
        var configuration = typeof(Hybrid).Assembly.GetCustomAttribute<AssemblyConfigurationAttribute>()!.Configuration;
        await DotnetAsync("pack", project, "--no-build", "-c", configuration, "-o", ".", $"-p:NuspecOutputPath={folder.Path}/");
        var package = Directory.GetFiles(folder.Path, "*.nupkg").Single();

        await NewAsync("install", package);
        await NewAsync("hybridly-table", "--name", "ItemsTable", "--context", "ShopDb", "--namespace", "Stickle.Hybridly.Tests");
        await NewAsync("hybridly-table", "--name", "PeopleTable", "--model", "Person");

        using var contents = ZipFile.OpenRead(package);
        Assert.Empty(Directory.GetFiles(Path.Combine(project, "vite")).Select(file => "vite/" + Path.GetFileName(file))
            .Append("build/Stickle.Hybridly.targets").Except(contents.Entries.Select(entry => entry.FullName)));
        Assert.Equal(
            File.ReadAllLines(Repository.PathOf("tests/Stickle.Hybridly.Tests/Tables/ItemsTable.cs")),
            File.ReadAllLines(Path.Combine(folder.Path, "ItemsTable.cs")).SkipWhile(
                line => !line.StartsWith("namespace", StringComparison.Ordinal)));
        Assert.Contains(
            "namespace App;\n\npublic sealed class PeopleTable(DbContext db) : HybridTable<Person>",
            File.ReadAllText(Path.Combine(folder.Path, "PeopleTable.cs")));

        Task NewAsync(params string[] arguments) =>
            DotnetAsync(["new", .. arguments, "--debug:custom-hive", Path.Combine(folder.Path, "hive")]);

        async Task DotnetAsync(params string[] arguments)
        {
            var (exitCode, output) = await Repository.RunAsync(folder.Path, "dotnet", arguments);
            Assert.True(exitCode == 0, output);
        }
    }

    [Fact]
    public async Task The_vite_plugin_finds_views_and_their_layouts_however_the_files_are_written()
    {
        using var folder = new TemporaryFolder();
        folder.Write("default.layout.vue", "");
        folder.Write("billing/wide.layout.vue", "");
        folder.Write("Part.vue", "<template layout=\"missing\"></template>");
        folder.Write("node_modules/other.view.vue", "");
        folder.Write(
            "none.view.vue", "<!--\n<template layout=\"old\">\n-->\n<template>\n  <template layout=\"inner\" />\n</template>");
        folder.Write("users/index.view.vue", "\uFEFF<template layout>\r\n</template>");
        folder.Write(
            "users/one-line.view.vue", "<script setup>const a = '<template layout=\"no\">'</script><template layout></template>");
        folder.Write(
            "billing/invoices/show.view.vue",
            "<template\r\n  lang=\"html\"\r\n  layout='default, billing::wide'\r\n></template>");
        folder.Write("run.mjs", $$"""
            import hybridly from '{{new Uri(Repository.PathOf("src/Stickle.Hybridly/vite/index.mjs"))}}'
            const plugin = hybridly({ namespaces: { billing: 'billing' } })
            plugin.configResolved({ root: '.' })
            console.log(plugin.load(plugin.resolveId('virtual:hybridly/views')).replaceAll(process.cwd(), ''))
            """);

        Assert.Equal(
            (0, """
                export default {
                  "none": () => Promise.all([import("/none.view.vue")]),
                  "users.index": () => Promise.all([import("/users/index.view.vue"), import("/default.layout.vue")]),
                  "users.one-line": () => Promise.all([import("/users/one-line.view.vue"), import("/default.layout.vue")]),
                """ + "\n  \"billing::invoices.show\": () => Promise.all([import(\"/billing/invoices/show.view.vue\"), "
                + "import(\"/default.layout.vue\"), import(\"/billing/wide.layout.vue\")]),\n}"),
            await Repository.RunAsync(folder.Path, "node", "run.mjs"));

        folder.Write("typo.view.vue", "<template layout=\"mian\"></template>");
        Assert.Contains(
            "typo.view.vue names the layout \"mian\", which does not exist. Layouts: default, billing::wide.",
            (await Repository.RunAsync(folder.Path, "node", "run.mjs")).Output);
    }

    [Fact]
    public async Task The_default_layout_is_a_component_a_list_or_a_function_and_a_views_own_comes_first()
    {
        var script = $$"""
            import { withLayout } from '{{new Uri(Repository.PathOf("src/Stickle.Hybridly/vite/layout.mjs"))}}'
            const of = (view, fallback, ...named) => withLayout([view, ...named].map(m => ({ default: m })), fallback).layout
            console.log(JSON.stringify([
              of({}, 'a'), of({}, ['a', 'b']), of({}, () => 'a'), of({ layout: 'own' }, 'a'), of({ layout: null }, 'a'),
              of({}, 'a', 'named'),
            ]))
            """;

        Assert.Equal(
            (0, """["a",["a","b"],"a","own",null,["named"]]"""),
            await Repository.RunAsync(".", "node", "--input-type=module", "--eval", script));
    }
}
