using System.Text.RegularExpressions;

namespace Stickle.Tests.Docs;

public partial class LinkTests
{
    private static readonly string Root = CodeBlockTests.Root(new(AppContext.BaseDirectory));
    private static readonly string Readme = Path.Combine(Root, "README.md");
    private static readonly string[] Pages = Directory.GetFiles(Path.Combine(Root, "docs"), "*.md");

    [Fact]
    public void Every_link_within_the_repository_leads_to_a_file_and_a_heading_that_exist() => Assert.Empty(
        from page in Pages.Append(Readme)
        from link in LinksOf(page)
        where !Path.Exists(link.File) || (link.Anchor != "" && !AnchorsOf(link.File).Contains(link.Anchor))
        select $"{Path.GetFileName(page)}: {Path.GetFileName(link.File)}#{link.Anchor}");

    [Fact]
    public void The_readme_links_to_every_page() => Assert.Empty(Pages.Except(LinksOf(Readme).Select(link => link.File)));

    private static IEnumerable<(string File, string Anchor)> LinksOf(string page) =>
        from link in Link().Matches(Prose(page))
        let file = link.Groups["file"].Value
        select (file == "" ? page : Path.GetFullPath(file, Path.GetDirectoryName(page)!), link.Groups["anchor"].Value);

    // As GitHub makes them.
    private static IEnumerable<string> AnchorsOf(string page) =>
        from line in Prose(page).Split('\n')
        where line.StartsWith('#')
        select Punctuation().Replace(line, "").Trim().ToLowerInvariant().Replace(' ', '-');

    private static string Prose(string page) =>
        string.Concat(File.ReadAllText(page).Split("```").Where((_, index) => index % 2 == 0));

    [GeneratedRegex(@"\]\((?<file>[^):#]*)(#(?<anchor>[^)]*))?\)")]
    private static partial Regex Link();

    [GeneratedRegex(@"[^\w -]")]
    private static partial Regex Punctuation();
}
