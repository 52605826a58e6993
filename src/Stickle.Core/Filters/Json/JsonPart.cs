using System.Text.Json;
using Stickle.Facts;

namespace Stickle.Filters.Json;

/// <summary>A value in filter JSON with its path, which every error about it gives.</summary>
internal readonly record struct JsonPart(JsonElement Value, string Path)
{
    public StickleInputException Error(string message) => new($"Invalid filter at {Path}: {message}");

    public string Text() => Value.ValueKind == JsonValueKind.String ? Value.GetString()! : throw Expected("text in quotes");

    public decimal Number() =>
        Value.ValueKind != JsonValueKind.Number ? throw Expected("a number")
        : Value.TryGetDecimal(out var number) ? number
        : throw Error("The number is too large.");

    public string Name(string what, int limit)
    {
        var text = Text();
        return Checked(() => FactRules.Name(text, what, limit));
    }

    public StickleTime Time()
    {
        var text = Text();
        return Checked(() => StickleTime.Parse(text));
    }

    public Window Window()
    {
        var (start, end) = Pair();
        return new(start.Time(), end.Time());
    }

    public TEnum Word<TEnum>(Func<TEnum, bool>? allowed = null)
        where TEnum : struct, Enum
    {
        var words = JsonWords<TEnum>.All.Where(word => allowed?.Invoke(word.Value) ?? true).ToDictionary();
        return Value.ValueKind == JsonValueKind.String && words.TryGetValue(Text(), out var found)
            ? found
            : throw Expected($"one of {string.Join(", ", words.Keys.Select(word => $"\"{word}\""))}");
    }

    public (JsonPart First, JsonPart Second) Pair() => Value.ValueKind == JsonValueKind.Array && Value.GetArrayLength() == 2
        ? (new(Value[0], $"{Path}[0]"), new(Value[1], $"{Path}[1]"))
        : throw Expected("a list of two values");

    public IEnumerable<JsonPart> Items()
    {
        var path = Path;
        return Value.ValueKind == JsonValueKind.Array
            ? Value.EnumerateArray().Select((item, index) => new JsonPart(item, $"{path}[{index}]"))
            : throw Expected("a list");
    }

    /// <summary>Runs a check that knows nothing of JSON, and adds this path to its error.</summary>
    public T Checked<T>(Func<T> check)
    {
        try
        {
            return check();
        }
        catch (StickleInputException error)
        {
            throw Error(error.Message);
        }
    }

    public StickleInputException Expected(string what) =>
        Error($"Expected {what}, but found {StoredText.Quote(Value.GetRawText())}.");
}
