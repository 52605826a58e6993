using System.Text.RegularExpressions;

namespace Stickle.Tests.Docs;

public partial class CodeBlockTests
{
    private static readonly string[] BuildOutput = ["bin", "obj", "node_modules"];

    [Fact]
    public void Every_csharp_block_in_the_docs_is_compiled_in_a_sample_or_a_test()
    {
        var root = Root(new(AppContext.BaseDirectory));
        var sources = Files(root, "samples", "*.cs").Concat(Files(root, "tests", "*.cs")).Select(File.ReadAllText).ToList();

        var missing = Files(root, "docs", "*.md").Append(Path.Combine(root, "README.md"))
            .SelectMany(page => Missing(File.ReadAllText(page), sources).Select(block => $"{Path.GetFileName(page)}:{block}"))
            .ToList();

        Assert.True(missing.Count == 0, $"No .cs file under samples/ or tests/ has these lines:\n\n{string.Join('\n', missing)}");
    }

    [Fact]
    public void A_block_must_match_whole_lines_but_not_their_indentation()
    {
        const string Page =
            "```csharp\nA();\n\nB();\n```\n- Item\n  ```cs\n  C();\n  ```\n```json\n{}\n```\n```csharp\nA();\nD();\n```";

        Assert.Equal(
            ["\nC();\n", "\nA();\nD();\n"], Missing(Page, ["{\r\n    A();\r\n    B();\r\n    // C();\r\n    D();\r\n}"]));
    }

    private static IEnumerable<string> Missing(string page, List<string> sources) => Block().Matches(page)
        .Select(block => Bare(block.Groups["code"].Value))
        .Where(code => !sources.Exists(source => Bare(source).Contains(code, StringComparison.Ordinal)));

    private static string Bare(string code) =>
        $"\n{string.Join('\n', code.Split('\n', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries))}\n";

    internal static string Root(DirectoryInfo folder) =>
        File.Exists(Path.Combine(folder.FullName, "Stickle.sln")) ? folder.FullName : Root(folder.Parent!);

    private static IEnumerable<string> Files(string parent, string name, string pattern) =>
        Path.Combine(parent, name) is var folder && Directory.Exists(folder) && !BuildOutput.Contains(name)
            ? Directory.GetFiles(folder, pattern)
                .Concat(Directory.GetDirectories(folder).SelectMany(child => Files(folder, Path.GetFileName(child), pattern)))
            : [];

    [GeneratedRegex(@"^ *```(?:csharp|cs|c#)\s*?\n(?<code>.*?)^ *```", RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex Block();
}
