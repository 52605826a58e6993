using System.Buffers.Text;
using System.Globalization;
using System.Text;
using Stickle.Storage;
using Stickle.Time;

namespace Stickle.Dashboard.Subjects;

/// <summary>Some items, and the cursor that gives those after them, or null at the end.</summary>
internal sealed record Page<T>(IReadOnlyList<T> Items, string? Next);

/// <summary>A place in a list, as a number and a text that callers pass back unread. It holds while the list changes.</summary>
internal readonly record struct Cursor(long Number, string Text)
{
    public static Cursor? Parse(string? cursor) =>
        cursor is null or "" ? null
        : Base64Url.IsValid(cursor)
            && Encoding.UTF8.GetString(Base64Url.DecodeFromChars(cursor)).Split(':', 2) is [var number, var text]
            && long.TryParse(number, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out var parsed)
            ? new(parsed, text)
            : throw Invalid();

    /// <summary>Cuts rows that were read with one to spare.</summary>
    public static Page<T> PageOf<T>(IReadOnlyList<T> rows, int limit, Func<T, Cursor> after) =>
        new([.. rows.Take(limit)], rows.Count > limit ? after(rows[limit - 1]).ToString() : null);

    /// <summary>
    /// Pages through rows that have no key, latest first. The cursor has a time, and how many rows of that time have been given.
    /// </summary>
    /// <param name="cursor">Where to start.</param>
    /// <param name="limit">The size of the page.</param>
    /// <param name="read">Takes what ends the query's <c>WHERE</c>, and what follows its <c>ORDER BY</c>.</param>
    /// <param name="timeOf">A row's time.</param>
    public static async Task<Page<T>> ByTimeAsync<T>(
        string? cursor, int limit, Func<Sql, Sql, Task<List<T>>> read, Func<T, DateTimeOffset> timeOf)
    {
        var (from, given) = (Parse(cursor), 0);
        if (from is { } place && !int.TryParse(place.Text, NumberStyles.None, CultureInfo.InvariantCulture, out given))
        {
            throw Invalid();
        }

        var rows = await read(
            from is { Number: var at } ? (Sql)$" AND at <= {new Instant(at)}" : Sql.Empty, $"LIMIT {limit + 1} OFFSET {given}");
        return PageOf(rows, limit, last =>
        {
            var time = Instant.From(timeOf(last)).Microseconds;
            var same = rows.Take(limit).LongCount(row => timeOf(row) == timeOf(last)) + (time == from?.Number ? given : 0);
            return new(time, same.ToString(CultureInfo.InvariantCulture));
        });
    }

    public override string ToString() =>
        Base64Url.EncodeToString(Encoding.UTF8.GetBytes(string.Create(CultureInfo.InvariantCulture, $"{Number}:{Text}")));

    private static StickleInputException Invalid() =>
        new("The cursor is not one that this list gave. Pass 'next' back as it is.");
}
