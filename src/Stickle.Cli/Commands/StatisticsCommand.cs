using System.CommandLine;

namespace Stickle.Cli.Commands;

internal sealed class StatisticsCommand : ToolCommand
{
    private readonly Argument<string> _name;
    private readonly Option<string[]> _attributes;

    public StatisticsCommand()
        : base("statistics", "Prints a segment's size, entries and exits on each day, as CSV")
    {
        _name = AddArgument("NAME", "The segment's class name or saved name");
        _attributes = AddOption<string[]>("--attribute", "NAME", "Also the count, sum, avg, min and max of this one (repeats)");
    }

    public override IReadOnlyList<string> Examples => ["statistics AtRisk --attribute lifetime_value"];

    public override async Task<int> RunAsync(ParseResult given, Workspace workspace, CancellationToken cancellationToken)
    {
        await workspace.RequireDatabaseAsync(cancellationToken);
        await workspace.RequireOwnModelsAsync(cancellationToken);
        var found = await ExportSegmentCommand.FindAsync(workspace, given.GetRequiredValue(_name), cancellationToken);
        var (reader, names) = (workspace.Get<ISegmentReader>(), given.GetValue(_attributes) ?? []);
        var segment = (await reader.FindAsync(found.Model.Name, found.Name, cancellationToken))!;
        var days = await reader.StatisticsAsync(segment, DateOnly.MinValue, DateOnly.MaxValue, names, cancellationToken);
        string[] parts = ["count", "sum", "avg", "min", "max"];
        Write(["date", "size", "entries", "exits", .. names.SelectMany(name => parts.Select(part => Header($"{name}_{part}")))]);
        foreach (var day in days)
        {
            var numbers = names.Select(day.Attributes.GetValueOrDefault)
                .SelectMany(of => new[] { of?.Count ?? 0, of?.Sum, of?.Avg, of?.Min, of?.Max });
            decimal?[] figures = [day.Size, day.Entries, day.Exits, .. numbers];
            Write([Time.IsoText.Format(day.Date), .. figures.Select(Text)]);
        }

        return 0;

        void Write(string[] cells) => workspace.Terminal.Out.WriteLine(string.Join(',', cells));
    }

    private static string Text(decimal? number) => number is { } value ? Facts.AttributeValue.Format(value) : "";

    private static string Header(string name) => name.All(c => char.IsLetterOrDigit(c) || c == '_')
        ? name
        : $"\"{Facts.SpreadsheetText.Guard(name).Replace("\"", "\"\"", StringComparison.Ordinal)}\"";
}
