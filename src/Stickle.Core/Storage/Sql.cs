using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text;

namespace Stickle.Storage;

/// <summary>
/// SQL written as an interpolated string. A hole that is itself <see cref="Sql"/> is inlined and any other becomes a
/// parameter, so a value cannot reach the text. A fragment used twice shares its parameters.
/// </summary>
[InterpolatedStringHandler]
internal sealed class Sql(int literalLength, int formattedCount)
{
    private readonly List<object> _parts = new((2 * formattedCount) + Math.Sign(literalLength));

    public static Sql Empty { get; } = new(0, 0);

    /// <summary>Text of Stickle's own, never a user's.</summary>
    public static Sql Raw(string text)
    {
        var sql = new Sql(text.Length, 0);
        sql.AppendLiteral(text);
        return sql;
    }

    public static Sql Value(object? value) => $"{value}";

    public static Sql Join(string separator, IEnumerable<Sql> parts)
    {
        var sql = new Sql(0, 0);
        foreach (var part in parts)
        {
            sql.AppendLiteral(sql._parts.Count == 0 ? "" : separator);
            sql.AppendFormatted(part);
        }

        return sql;
    }

    public static Sql UnionAll(params IEnumerable<Sql> selects) => Join("\nUNION ALL\n", selects);

    public void AppendLiteral(string text) => _parts.Add(text);

    public void AppendFormatted(object? value) => _parts.Add(value as Sql ?? (object)new Parameter(value));

    /// <summary>
    /// The text, with each parameter's position put into <paramref name="placeholder"/>, and the values in that order.
    /// With <paramref name="asFormat"/> the text is itself a format string, so its own braces are doubled.
    /// </summary>
    public (string Text, List<object?> Values) Render(CompositeFormat placeholder, bool asFormat = false)
    {
        var (text, values, positions) = (new StringBuilder(), new List<object?>(), new Dictionary<Parameter, int>());
        Write(this);
        return (text.ToString(), values);

        void Write(Sql sql)
        {
            foreach (var part in sql._parts)
            {
                if (part is Sql nested)
                {
                    Write(nested);
                }
                else if (part is Parameter parameter)
                {
                    if (positions.TryAdd(parameter, values.Count))
                    {
                        values.Add(parameter.Value);
                    }

                    text.AppendFormat(CultureInfo.InvariantCulture, placeholder, positions[parameter]);
                }
                else
                {
                    text.Append(asFormat ? Escaped((string)part) : (string)part);
                }
            }
        }
    }

    /// <summary>The text, with a question mark for each parameter.</summary>
    public override string ToString() => Render(CompositeFormat.Parse("?")).Text;

    private static string Escaped(string text) =>
        text.Replace("{", "{{", StringComparison.Ordinal).Replace("}", "}}", StringComparison.Ordinal);

    private sealed class Parameter(object? value)
    {
        public object? Value => value;
    }
}
