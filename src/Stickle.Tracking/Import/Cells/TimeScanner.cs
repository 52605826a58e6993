using System.Globalization;

namespace Stickle.Import;

/// <summary>
/// Reads a date, then a time of day and an offset if they follow. <see cref="DateTime.Parse(string)"/> will not do: it picks
/// a day and month order by itself, and fills in what is missing from today's date and this machine's zone.
/// </summary>
internal ref struct TimeScanner(ReadOnlySpan<char> text)
{
    private static readonly string[] Months = DateTimeFormatInfo.InvariantInfo.MonthNames;
    private static readonly string[] Weekdays = DateTimeFormatInfo.InvariantInfo.DayNames;

    private ReadOnlySpan<char> _rest = text;

    public static bool IsTimeOfDay(ReadOnlySpan<char> text)
    {
        var scanner = new TimeScanner(text);
        return text.Contains(':') && scanner.Clock(out _) && scanner.Zone(out _);
    }

    public TimeText ReadTime()
    {
        var date = Date();
        if (!date.IsTime || _rest.IsEmpty)
        {
            return date;
        }

        return (Skip("Tt") || Skip(", \u00A0")) && Clock(out var clock) && Zone(out var offset)
            ? new TimeText(date.DayFirst + clock, date.MonthFirst + clock, offset, true, date.NeedsOrder)
            : default;
    }

    private TimeText Date()
    {
        _ = Name(Weekdays) > 0 && Skip(", ");
        if (Name(Months) is > 0 and var leading)
        {
            return Skip(" .-") && Number(out var day) is 1 or 2 && SkipOrdinal() && Skip(", -") && Number(out var year) == 4
                ? Certain(Day(year, leading, day))
                : default;
        }

        var digits = Number(out var first);
        if (digits == 8 && _rest is ['T' or ' ', ..])
        {
            return Certain(Day(first / 10_000, first / 100 % 100, first % 100));
        }

        var dashes = _rest is ['-', ..];
        var spaced = _rest is [' ', ..];
        if (digits is not (1 or 2 or 4) || !SkipOrdinal() || !Skip("-/. "))
        {
            return default;
        }

        var second = Name(Months);
        var named = second > 0;
        if (!(named || (!spaced && Number(out second) is 1 or 2)) || !Skip(named ? "-/., " : "-/. "))
        {
            return default;
        }

        var lastDigits = Number(out var last);
        if (digits == 4)
        {
            return lastDigits is 1 or 2 ? Certain(Day(first, second, last)) : default;
        }

        var fullYear = lastDigits switch { 4 => last, 2 => last + (last < 69 ? 2000 : 1900), _ => 0 };
        return named
            ? Certain(Day(fullYear, second, first))
            : new TimeText(Day(fullYear, second, first), Day(fullYear, first, second), null, false, dashes && lastDigits == 2);
    }

    private bool Clock(out TimeSpan clock)
    {
        var (minute, second) = (0, 0);
        clock = default;
        var digits = Number(out var hour);
        var hasSeconds = digits == 6;
        if (digits is 4 or 6)
        {
            hour *= hasSeconds ? 1 : 100;
            (hour, minute, second) = (hour / 10_000, hour / 100 % 100, hour % 100);
        }
        else if (digits is not (1 or 2) || !Skip(":") || Number(out minute) != 2
            || ((hasSeconds = Skip(":")) && Number(out second) != 2))
        {
            return false;
        }

        var ticks = hasSeconds && Skip(".,") ? Fraction() : 0;
        Skip(" \u00A0\u202F");
        var afternoon = Word("pm") || Word("p.m.");
        if (afternoon || Word("am") || Word("a.m."))
        {
            if (hour > 12)
            {
                return false;
            }

            hour = (hour % 12) + (afternoon ? 12 : 0);
        }

        clock = new TimeSpan(hour, minute, second) + TimeSpan.FromTicks(ticks);
        return minute < 60 && second < 60 && clock <= TimeSpan.FromDays(1);
    }

    private bool Zone(out TimeSpan? offset)
    {
        Skip(" ");
        offset = Word("Z") || Word("UTC") || Word("GMT") ? TimeSpan.Zero : null;
        if (_rest is not [('+' or '-' or '−') and var sign, ..])
        {
            return _rest.IsEmpty;
        }

        _rest = _rest[1..];
        var minutes = 0;
        var digits = Number(out var hours);
        if (digits == 4)
        {
            (hours, minutes) = Math.DivRem(hours, 100);
        }
        else if (digits is not (1 or 2) || (Skip(":") && Number(out minutes) != 2))
        {
            return false;
        }

        offset = TimeSpan.FromMinutes(((hours * 60) + minutes) * (sign == '+' ? 1 : -1));

        // JavaScript and Go name the zone after the offset, which is what counts.
        return hours <= 14 && minutes < 60
            && (_rest is [] or [' ', '(', .., ')'] or ['[', .., ']']
                || (_rest is [' ', _, ..] && !_rest[1..].ContainsAnyExceptInRange('A', 'Z')));
    }

    private static TimeText Certain(DateTime? day) => new(day, day, null, false);

    // The first and last years are left out so that no offset can take a time out of range.
    private static DateTime? Day(int year, int month, int day) =>
        year is > 1 and < 9999 && month is >= 1 and <= 12 && day >= 1 && day <= DateTime.DaysInMonth(year, month)
            ? new DateTime(year, month, day)
            : null;

    /// <summary>Returns the number of digits, at most nine.</summary>
    private int Number(out int value)
    {
        var digits = 0;
        for (value = 0; digits < Math.Min(9, _rest.Length) && char.IsAsciiDigit(_rest[digits]); digits++)
        {
            value = (value * 10) + (_rest[digits] - '0');
        }

        _rest = _rest[digits..];
        return digits;
    }

    private long Fraction()
    {
        var ticks = 0L;
        for (var unit = TimeSpan.TicksPerSecond / 10; _rest is [>= '0' and <= '9', ..]; unit /= 10)
        {
            ticks += unit * (_rest[0] - '0');
            _rest = _rest[1..];
        }

        return ticks;
    }

    /// <summary>Returns the 1-based position of the name that the next word is, or shortens to three letters or more.</summary>
    private int Name(string[] names)
    {
        var letters = 0;
        while (letters < _rest.Length && char.IsAsciiLetter(_rest[letters]))
        {
            letters++;
        }

        for (var i = 0; letters >= 3 && i < names.Length; i++)
        {
            if (names[i].AsSpan().StartsWith(_rest[..letters], StringComparison.OrdinalIgnoreCase))
            {
                _rest = _rest[letters..];
                return i + 1;
            }
        }

        return 0;
    }

    private bool SkipOrdinal()
    {
        _ = _rest is [>= 'A', ..] && (Word("st") || Word("nd") || Word("rd") || Word("th"));
        return true;
    }

    private bool Word(string word)
    {
        var found = _rest.StartsWith(word, StringComparison.OrdinalIgnoreCase);
        _rest = found ? _rest[word.Length..] : _rest;
        return found;
    }

    private bool Skip(string characters)
    {
        var before = _rest.Length;
        _rest = _rest.TrimStart(characters);
        return _rest.Length < before;
    }
}
