using System.Collections.Frozen;

namespace Stickle.Import;

/// <summary>What the cells of one column have shown about it.</summary>
internal sealed class ColumnProfile
{
    private static readonly FrozenSet<string> Placeholders = FrozenSet.Create(
        StringComparer.OrdinalIgnoreCase, "n/a", "na", "nan", "null", "none", "-", "?", @"\N", "#N/A", "#DIV/0!", "#VALUE!");

    private long _filled;
    private long _numbers;
    private long _dates;
    private long _booleans;
    private bool _hasCodes;

    public Evidence<DecimalMark> Marks { get; } = new();

    public Evidence<DateOrder> Orders { get; } = new();

    public string? Currency { get; private set; }

    public string? OtherCurrency { get; private set; }

    /// <summary>The first cell that is no number, date or usual word for a missing value.</summary>
    public (long Line, string Text)? FirstText { get; private set; }

    public bool HasCells { get; private set; }

    public bool HasTimesOfDay { get; private set; }

    public bool IsAllText => _filled > 0 && _numbers == 0;

    /// <summary>Whether numbers say all that the cells do. Postcodes, versions and mixed currencies say more.</summary>
    public bool HoldsNumbers => _numbers * 2 > _filled && !_hasCodes && OtherCurrency is null;

    public bool HoldsDates => _dates * 2 > _filled;

    public bool HoldsBooleans => _booleans * 2 > _filled;

    public void Add(Cell cell, long line)
    {
        if (cell.Text is not { } text)
        {
            return;
        }

        _filled++;
        HasCells = true;
        if (TimeText.Read(text) is { IsTime: true } time)
        {
            _dates++;
            Orders.Add(time.Proves, line, text);
        }
        else if (NumberText.Read(cell) is { IsNumber: true } number)
        {
            _numbers++;
            _hasCodes |= number.IsCode;
            Marks.Add(number.Proves, line, text);
            Currency ??= number.Currency;
            OtherCurrency ??= number.Currency == Currency ? null : number.Currency;
        }
        else if (Placeholders.Contains(text))
        {
            _filled--;
        }
        else
        {
            FirstText ??= (line, text);
            _booleans += bool.TryParse(text, out _) ? 1 : 0;
            _hasCodes |= NumberText.HasOnlyDigitsAndMarks(text);
            HasTimesOfDay |= _filled == 1 && TimeScanner.IsTimeOfDay(text);
        }
    }
}
