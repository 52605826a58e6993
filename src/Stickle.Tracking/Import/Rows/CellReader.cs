using System.Globalization;
using System.Text.Json;
using Stickle.Facts;
using Stickle.Time;

namespace Stickle.Import;

/// <summary>A property or an attribute, read.</summary>
/// <param name="Text">What is stored.</param>
/// <param name="IsJson">Whether <paramref name="Text"/> is JSON as it stands, and not a string.</param>
/// <param name="Canonical">What is hashed: the same for every spelling of the value.</param>
internal readonly record struct CellValue(string Text, bool IsJson, string Canonical);

/// <summary>
/// Reads the cells that become properties and attributes. A cell is stored as a number, date or boolean only in a column
/// of them. What is hashed goes by the cell alone, so a row keeps its identity when later rows change the column's type.
/// </summary>
internal sealed class CellReader(Spellings spellings, TimeZoneInfo zone)
{
    public CellValue Read(Cell cell, Column column, long line, bool isAttribute, bool isProperty)
    {
        var text = cell.Text!;
        if (cell.Kind is CellKind.JsonNumber or CellKind.JsonBoolean or CellKind.JsonTree)
        {
            return ReadJson(text, column, line);
        }

        // Attributes are text that the filters read; a property keeps the type that JSON gave it.
        var converts = isAttribute || (isProperty && cell.Kind == CellKind.Untyped);
        var profile = column.Profile;
        text = Cell.Normalize(text);
        if (TimeText.Read(text) is { IsTime: true } time)
        {
            converts &= profile.HoldsDates;
            var reading = (converts ? spellings.Read(time, column, text, line) : null) ?? time.DayFirst ?? time.MonthFirst!.Value;
            var instant = Instant.From(time.ToUtc(reading, zone)).ToString();
            var stored = !converts ? text : time.HasClock ? instant : IsoText.Format(DateOnly.FromDateTime(reading));
            return new CellValue(stored, false, instant);
        }

        if (NumberText.Read(cell) is { IsNumber: true, IsCode: false } number)
        {
            converts &= profile.HoldsNumbers;
            var value = (converts ? spellings.Read(number, column, text, line) : null) ?? number.Point ?? number.Comma!.Value;
            var stored = converts ? value.ToString(CultureInfo.InvariantCulture) : text;
            return new CellValue(stored, converts, NumberText.Canonical(value));
        }

        if (bool.TryParse(text, out var boolean))
        {
            converts &= profile.HoldsBooleans;
            var word = boolean ? "true" : "false";
            return new CellValue(converts ? word : text, converts, word);
        }

        return new CellValue(text, false, text);
    }

    private static CellValue ReadJson(string json, Column column, long line)
    {
        var value = JsonElement.Parse(json, JsonTable.Lenient);
        var canonical = BadRowException.Check(Canonical, value, line, column, json);
        return new CellValue(json[0] is '{' or '[' ? PropertyWriter.Compact(value) : json, true, canonical);
    }

    private static string Canonical(JsonElement value) => value.ValueKind switch
    {
        JsonValueKind.Object => "{" + string.Join(',', value.EnumerateObject()
            .Select(member => $"{Counted(member.Name)}:{Canonical(member.Value)}")
            .Order(StringComparer.Ordinal)) + "}",
        JsonValueKind.Array => "[" + string.Join(',', value.EnumerateArray().Select(Canonical)) + "]",
        JsonValueKind.String => Counted(Cell.Normalize(value.GetString()!.Trim())),
        JsonValueKind.Number => CanonicalNumber(value),
        _ => value.GetRawText(),
    };

    private static string CanonicalNumber(JsonElement value)
    {
        PortableJson.CheckNumbers(value);
        var digits = value.GetRawText();
        return NumberText.Read(new Cell(digits, CellKind.JsonNumber)).Point is { } number ? NumberText.Canonical(number) : digits;
    }

    private static string Counted(string text) => string.Create(CultureInfo.InvariantCulture, $"{text.Length}\"{text}");
}
