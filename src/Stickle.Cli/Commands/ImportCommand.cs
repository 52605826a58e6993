using System.CommandLine;
using System.CommandLine.Parsing;
using Stickle.Cli.Alone;
using Stickle.Import;
using Stickle.Schema;
using Stickle.Time;

namespace Stickle.Cli.Commands;

internal sealed class ImportCommand : ToolCommand
{
    private readonly Argument<string> _file;
    private readonly Option<string> _id, _time, _event, _eventName, _value, _group, _delimiter, _encoding, _zone;
    private readonly Option<string[]> _attributes, _missing;
    private readonly Option<bool> _noHeader, _skipInvalid, _notify;
    private readonly Option<DateOrder?> _dateOrder;
    private readonly Option<DecimalMark?> _decimal;

    public ImportCommand()
        : base("import", "Loads events and attributes from CSV or JSON Lines")
    {
        _file = AddArgument("FILE", "The file, which may be gzipped; - is standard input");
        _id = AddOption<string>("--id", "COL", "The subject's key. COL is a header or a position from 1; obvious ones are found");
        _time = AddOption<string>("--time", "COL", "When it happened");
        _event = AddOption<string>("--event", "COL", "The event's name");
        _eventName = AddOption<string>("--event-name", "NAME", "One event name for every row");
        _value = AddOption<string>("--value", "COL", "The event's value");
        _attributes = AddOption<string[]>("--attribute", "COL", "An attribute, named as the column (repeats)");
        _group = AddOption<string>("--group", "COL", "The user's company; only with --database");
        _noHeader = AddOption<bool>("--no-header", null, "The first row is data");
        _missing = AddOption<string[]>("--missing", "TEXT", "A cell that counts as empty, such as NA (repeats)");
        _dateOrder = AddOption<DateOrder?>("--date-order", "dmy|mdy", "How to read 5/3/2016, if the file does not settle it");
        _decimal = AddOption<DecimalMark?>("--decimal", "point|comma", "How to read 1,234, if the file does not settle it");
        _delimiter = AddOption<string>("--delimiter", "CHAR", "One character, tab or space, if it is not found");
        _encoding = AddOption<string>("--encoding", "NAME", "The file's encoding, such as windows-1251, if it is not found");
        _zone = AddOption<string>("--time-zone", "ZONE", "The zone of times that name none, and of a database that this creates");
        _skipInvalid = AddOption<bool>("--skip-invalid", null, "Leave out bad rows instead of stopping");
        _notify = AddOption<bool>("--notify", null, "Listeners hear of the new facts, and of the segments that they change");
        _dateOrder.CustomParser = Choice<DateOrder>;
        _decimal.CustomParser = Choice<DecimalMark>;
    }

    public override IReadOnlyList<string> Examples =>
    [
        "import orders.csv --database shop.db --event-name purchase --value total",
        "import customers.csv --database shop.db --attribute plan --attribute seats --group company",
        "import log.txt --no-header --id 1 --time 2 --event 3 --time-zone Europe/Paris",
    ];

    public override async Task<int> RunAsync(ParseResult given, Workspace workspace, CancellationToken cancellationToken)
    {
        var (terminal, model, file) = (workspace.Terminal, workspace.Model, given.GetRequiredValue(_file));
        var options = OptionsOf(given) with
        {
            StoreGroups = given.GetValue(_group) is null ? null : Memberships.For(workspace).AddAsync,
            TimeZone = await SettleZoneAsync(given.GetValue(_zone), workspace, cancellationToken),
        };
        await workspace.RequireOwnModelsAsync(cancellationToken);
        var report = await terminal.WithProgressAsync(show => workspace.Get<Importer>().ImportAsync(
            file is "-" ? file : terminal.PathOf(file), model, options, new Stages(show, cancellationToken), cancellationToken));

        // A file with no rows has written nothing, and the commands that follow still expect a database.
        await workspace.Runtime.Schema.ReadyAsync(caller: null, cancellationToken);
        ImportSummary.Write(report, terminal);
        if (options.Notify)
        {
            await AppWork.FinishListenersAsync(workspace, cancellationToken);
        }

        return 0;
    }

    private static T? Choice<T>(ArgumentResult result)
        where T : struct, Enum
    {
        var given = result.Tokens[0].Value;
        if (Array.Find(Enum.GetNames<T>(), name => name.Equals(given, StringComparison.OrdinalIgnoreCase)) is { } found)
        {
            return Enum.Parse<T>(found);
        }

        var option = ((OptionResult)result.Parent!).Option;
        result.AddError($"{option.Name} takes {option.HelpName!.Replace("|", " or ", StringComparison.Ordinal)}.");
        return null;
    }

    /// <summary>
    /// The zone to read in. Given one, the importer leaves the database alone until the whole file has passed, so a refused
    /// import does not create a database and fix its zone.
    /// </summary>
    private static async Task<TimeZoneInfo> SettleZoneAsync(
        string? name,
        Workspace workspace,
        CancellationToken cancellationToken)
    {
        var (asked, options) = (name is null ? null : DayCalendar.For(name), workspace.Runtime.Options);
        var stored = await workspace.StoredSettingsAsync(cancellationToken);
        if (stored is null && string.IsNullOrEmpty(options.TimeZone))
        {
            options.TimeZone = asked?.Name;
        }

        var days = (stored ?? DatabaseSettings.Default.With(options)).Calendar;
        if (asked is not null && asked.Name != days.Name)
        {
            workspace.Terminal.Say(
                $"Times without a zone are read in {asked.Name}. The database counts its days in {days.Name}.");
        }

        return (asked ?? days).Zone;
    }

    private ImportOptions OptionsOf(ParseResult given) => new()
    {
        Id = given.GetValue(_id),
        Time = given.GetValue(_time),
        Event = given.GetValue(_event),
        EventName = given.GetValue(_eventName),
        Value = given.GetValue(_value),
        Attributes = given.GetValue(_attributes) ?? [],
        Group = given.GetValue(_group),
        NoHeader = given.GetValue(_noHeader),
        Missing = given.GetValue(_missing) ?? [],
        DateOrder = given.GetValue(_dateOrder),
        Decimal = given.GetValue(_decimal),
        Delimiter = given.GetValue(_delimiter),
        Encoding = given.GetValue(_encoding),
        SkipInvalid = given.GetValue(_skipInvalid),
        Notify = given.GetValue(_notify),
    };

    private sealed class Stages(Action<string, double?> show, CancellationToken cancellationToken) : IProgress<ImportProgress>
    {
        public void Report(ImportProgress value)
        {
            cancellationToken.ThrowIfCancellationRequested();
            show(value.Stage.ToString(), value.Total > 0 ? (double)value.Done / value.Total : null);
        }
    }
}
