using System.Buffers;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using Stickle.Facts;

namespace Stickle.Import;

/// <summary>Builds the JSON object of one event's properties after another.</summary>
internal sealed class PropertyWriter : IDisposable
{
    private static readonly JsonSerializerOptions Readable = new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    private readonly ArrayBufferWriter<byte> _bytes = new();
    private readonly Utf8JsonWriter _json;
    private (Column Column, string Text)? _longest;

    public PropertyWriter() => _json = new Utf8JsonWriter(_bytes, new JsonWriterOptions { Encoder = Readable.Encoder });

    public static string Compact(JsonElement tree) => JsonSerializer.Serialize(tree, Readable);

    public void Start()
    {
        _longest = null;
        _bytes.ResetWrittenCount();
        _json.Reset();
        _json.WriteStartObject();
    }

    public void Add(Column column, CellValue value)
    {
        _longest = _longest?.Text.Length >= value.Text.Length ? _longest : (column, value.Text);
        _json.WritePropertyName(column.Name);
        if (value.IsJson)
        {
            _json.WriteRawValue(value.Text, skipInputValidation: true);
        }
        else
        {
            _json.WriteStringValue(value.Text);
        }
    }

    /// <summary>Null if nothing was added. A refusal is laid at the door of the longest cell.</summary>
    public string? Finish(long line)
    {
        if (_longest is not var (column, text))
        {
            return null;
        }

        _json.WriteEndObject();
        _json.Flush();
        return BadRowException.Check(EventProperties.FromJson, Encoding.UTF8.GetString(_bytes.WrittenSpan), line, column, text);
    }

    public void Dispose() => _json.Dispose();
}
