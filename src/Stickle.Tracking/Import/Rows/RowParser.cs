using Stickle.Facts;
using Stickle.Models;
using Stickle.Time;

namespace Stickle.Import;

/// <summary>Turns cells into a row, applying every rule that the engine has for the facts that the row will become.</summary>
internal sealed class RowParser : IDisposable
{
    private readonly ColumnRoles _roles;
    private readonly Spellings _spellings;
    private readonly ImportTarget _target;
    private readonly Func<Instant, Instant> _checkTime;
    private readonly CellReader _cells;
    private readonly string? _eventName;
    private readonly (Column Column, int Attribute, bool IsHashed, bool IsProperty)[] _others;
    private readonly CellValue[] _values;
    private readonly ContentHash _hash = new();
    private readonly PropertyWriter _properties = new();

    public RowParser(ITable table, ColumnRoles roles, ImportOptions options, ImportTarget target)
    {
        (_roles, _target, _checkTime) = (roles, target, target.CheckTime);
        _spellings = new Spellings(table.Columns, table.Delimiter, options);
        _cells = new CellReader(_spellings, target.Zone);
        _eventName = options.EventName is { } name ? EventName(name) : null;
        _values = new CellValue[table.Columns.Count];

        // Hashed in the order of their names and whatever part they play, so that adding --attribute repeats no event.
        Column?[] core = [roles.Id, roles.Time, roles.TimeOfDay, roles.Event, roles.Value];
        var attributes = roles.Attributes.Select(attribute => attribute.Column).ToList();
        _others =
        [
            .. table.Columns.OrderBy(c => c.Key, StringComparer.Ordinal).ThenBy(c => c.Name, StringComparer.Ordinal)
                .Select(c => (c, attributes.IndexOf(c), !core.Contains(c) && !c.IsPath, roles.Properties.Contains(c)))
                .Where(other => other.Item2 >= 0 || other.Item3),
        ];
    }

    /// <summary>Null for a row without an id.</summary>
    public ImportRow? Parse(TableRow row)
    {
        if (row.Fault is not null)
        {
            throw new BadRowException(row.Line, row.Fault);
        }

        if (Key(row, _roles.Id) is not { } id)
        {
            return null;
        }

        if (id.Length < 12 && IsTotal(id) && (_roles.Time is null || row.Cells[_roles.Time.Index].Text is null))
        {
            throw new BadRowException(row.Line, _roles.Id, id, "this looks like a row of totals.");
        }

        var subject = BadRowException.Check(_target.ParseKey, id, row.Line, _roles.Id, id);
        var at = _roles.Time is { } time ? Time(row, time) : default;
        var value = _roles.Value is { } amount ? Value(row, amount) : null;
        var name = _roles.Event is { } named && Scalar(row, named) is { } text
            ? BadRowException.Check(EventName, text, row.Line, named, text)
            : _eventName;
        var group = _roles.Group is { } grouping && Key(row, grouping) is { } key
            ? BadRowException.Check(GroupKey, key, row.Line, grouping, key)
            : null;

        _hash.Start();
        _hash.Add(at.Microseconds);
        _hash.Add(name);
        _hash.Add(value is { } number ? NumberText.Canonical(number) : null);
        var attributes = ReadOthers(row);
        if (name is null && _roles.Event is { } empty && (value is not null || (group is null && attributes.All(a => a is null))))
        {
            throw new BadRowException(row.Line, empty, null, "the event has no name.");
        }

        var properties = name is null ? null : Properties(row);
        return new ImportRow(subject, at, _hash.Finish(), row.Line, name, value, properties, attributes, group);
    }

    public void Dispose() => _properties.Dispose();

    private string?[] ReadOthers(TableRow row)
    {
        var attributes = _roles.Attributes.Count == 0 ? [] : new string?[_roles.Attributes.Count];
        foreach (var (column, attribute, isHashed, isProperty) in _others)
        {
            if (row.Cells[column.Index] is not { Text: not null } cell)
            {
                continue;
            }

            var value = _values[column.Index] = _cells.Read(cell, column, row.Line, isAttribute: attribute >= 0, isProperty);
            if (isHashed)
            {
                _hash.Add(column.Key);
                _hash.Add(value.Canonical);
            }

            if (attribute >= 0)
            {
                attributes[attribute] = BadRowException.Check(AttributeValue.From, value.Text, row.Line, column, cell.Text).Text;
            }
        }

        return attributes;
    }

    private string? Properties(TableRow row)
    {
        _properties.Start();
        foreach (var column in _roles.Properties)
        {
            if (row.Cells[column.Index].Text is not null)
            {
                _properties.Add(column, _values[column.Index]);
            }
        }

        return _properties.Finish(row.Line);
    }

    private Instant Time(TableRow row, Column column)
    {
        var text = Scalar(row, column) ?? throw new BadRowException(row.Line, column, null, "the time is empty.");
        text = _roles.TimeOfDay is { } clock && Scalar(row, clock) is { } timeOfDay ? $"{text} {timeOfDay}" : text;
        var time = TimeText.ReadAny(text);
        var reading = !time.IsTime
            ? throw new BadRowException(row.Line, column, text, "this is not a time. Write it like 2016-03-05 12:00:00.")
            : _spellings.Strict(time, column, text, row.Line)
                ?? throw new BadRowException(row.Line, column, text, "there is no such date in the given --date-order.");
        var at = Instant.From(time.ToUtc(reading, _target.Zone));
        return BadRowException.Check(_checkTime, at, row.Line, column, text);
    }

    private decimal? Value(TableRow row, Column column)
    {
        if (row.Cells[column.Index] is not { Text: { } text } cell)
        {
            return null;
        }

        var number = NumberText.Read(cell);
        decimal? value = !number.IsNumber
            ? throw new BadRowException(row.Line, column, text, "this is not a number. If it means none, pass it as --missing.")
            : _spellings.Strict(number, column, text, row.Line)
                ?? throw new BadRowException(row.Line, column, text, "this is not a number with the mark that --decimal gives.");
        return BadRowException.Check(FactRules.Value, value, row.Line, column, text);
    }

    // With a character replaced, two different keys could become one.
    private static string? Key(TableRow row, Column column) =>
        Scalar(row, column) is var key && key?.Contains('\uFFFD', StringComparison.Ordinal) == true
            ? throw new BadRowException(row.Line, column, key, "the key has a character that could not be decoded.")
            : key;

    private static string? Scalar(TableRow row, Column column) => row.Cells[column.Index] switch
    {
        { Kind: CellKind.JsonTree or CellKind.JsonBoolean } cell =>
            throw new BadRowException(row.Line, column, cell.Text, "this must be a string or a number."),
        { Kind: CellKind.JsonNumber } cell when NumberText.Read(cell).Point is { } number => NumberText.Canonical(number),
        var cell => cell.Text,
    };

    private static bool IsTotal(string id) =>
        id.StartsWith("total", StringComparison.OrdinalIgnoreCase) ? id[5..] is "" or "s" or "S" or ":"
        : id.Equals("grand total", StringComparison.OrdinalIgnoreCase);

    private static string EventName(string name) =>
        FactRules.Name(Cell.Normalize(name), "An event name", FactRules.MaxNameLength);

    private static string GroupKey(string key) => StoredText.IsClean(key)
        ? FactRules.Name(key, "A group's key", StickleModel.MaxKeyLength)
        : throw new StickleInputException("A group's key cannot hold a NUL.");
}
