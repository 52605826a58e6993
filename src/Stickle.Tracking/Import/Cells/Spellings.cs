namespace Stickle.Import;

/// <summary>
/// Reads numbers and dates whose spelling alone leaves a doubt. The option decides, or else the cell's column, or else the
/// rest of the file. When nothing does, the import stops, even with --skip-invalid: no one row is at fault.
/// </summary>
internal sealed class Spellings
{
    private readonly ImportOptions _options;
    private readonly DecimalMark? _fileMark;
    private readonly bool _pointIsUsual;
    private readonly Evidence<DateOrder> _fileOrder;

    public Spellings(IReadOnlyList<Column> columns, char? delimiter, ImportOptions options)
    {
        _options = options;
        var profiles = columns.Select(c => c.Profile).ToList();
        _fileOrder = Evidence<DateOrder>.Pool(profiles.Where(p => p.HoldsDates).Select(p => p.Orders));
        _fileMark = Evidence<DecimalMark>.Pool(profiles.Where(p => p.HoldsNumbers).Select(p => p.Marks)).Settled;

        // Where commas part the cells, "1,2" in some other column is as likely a list as a number.
        _fileMark = _fileMark == DecimalMark.Comma && delimiter is ',' or null ? null : _fileMark;

        // Spreadsheets write semicolons in the countries that have a decimal comma.
        _pointIsUsual = delimiter != ';';
    }

    /// <summary>A number that has to agree with the rest of its column. Null if it does not.</summary>
    public decimal? Strict(NumberText number, Column column, string text, long line)
    {
        if (_options.Decimal is null && column.Profile.Marks.Conflict is { } conflict)
        {
            throw new StickleInputException(
                $"Column '{column.Name}' has both a decimal point and a decimal comma: {conflict}. " +
                "Correct the file, or say which is right with --decimal point or --decimal comma.");
        }

        return _options.Decimal is { } mark && number.Point != number.Comma
            ? number.With(mark)
            : Read(number, column, text, line);
    }

    public decimal? Read(NumberText number, Column column, string text, long line)
    {
        if (!number.IsAmbiguous)
        {
            return number.Point ?? number.Comma;
        }

        var marks = column.Profile.Marks;
        var usual = _pointIsUsual && text.Contains('.', StringComparison.Ordinal) && number.Currency is not ("€" or "EUR");
        var mark = _options.Decimal ?? (marks.IsEmpty ? _fileMark ?? (usual ? DecimalMark.Point : null) : marks.Settled);
        return number.With(mark ?? throw new StickleInputException(
            $"Line {line}, column '{column.Name}': '{text}' can be {NumberText.Canonical(number.Point!.Value)} or " +
            $"{NumberText.Canonical(number.Comma!.Value)}, and the rest of the file does not settle it. " +
            "Pass --decimal point for the first or --decimal comma for the second."));
    }

    /// <summary>A date that has to agree with the rest of its column. Null if it does not.</summary>
    public DateTime? Strict(TimeText time, Column column, string text, long line)
    {
        if (_options.DateOrder is null && column.Profile.Orders.Conflict is { } conflict)
        {
            throw new StickleInputException(
                $"Column '{column.Name}' has both day-first and month-first dates: {conflict}. " +
                "Correct the file, or say which is right with --date-order dmy or --date-order mdy.");
        }

        return _options.DateOrder is { } order ? time.With(order) : Read(time, column, text, line);
    }

    public DateTime? Read(TimeText time, Column column, string text, long line)
    {
        if (!time.IsAmbiguous)
        {
            return time.DayFirst ?? time.MonthFirst;
        }

        var orders = column.Profile.Orders;
        var order = _options.DateOrder ?? (orders.IsEmpty ? _fileOrder : orders).Settled;
        return time.With(order ?? throw new StickleInputException(
            $"Line {line}, column '{column.Name}': nothing in the file settles whether '{text}' has the day or the month " +
            "first. Pass --date-order dmy or --date-order mdy" + (time.NeedsOrder ? ", or write the years in full." : ".")));
    }
}
