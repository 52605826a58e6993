using Stickle.Attributes;
using Stickle.Facts;
using Stickle.Hosting;
using Stickle.Models;
using Stickle.Segments.Csv;
using Stickle.Storage;

namespace Stickle.Dashboard.Subjects;

/// <summary>All that is ever sent of an entity. A value is a number or a boolean where its attribute is, and else text.</summary>
internal sealed record SubjectRow(string Key, string Name, IReadOnlyDictionary<string, object?> Attributes);

/// <summary>An attribute that the app declares or that has been recorded, and how to show it.</summary>
internal sealed record AttributeColumn(string Name, string Label, string? Description, AttributeType Type, StickleFormat Format)
{
    /// <summary>Text that a number would spell differently, such as a postcode with a leading zero, stays text.</summary>
    public object? Read(string? text) => (text is null ? null : AttributeValue.Parse(text), Type) switch
    {
        ({ Number: { } number }, AttributeType.Number) when text is not ['0' or '+', >= '0' and <= '9', ..] => number,
        ({ Boolean: { } boolean }, AttributeType.Boolean) => boolean,
        _ => text,
    };
}

/// <summary>Turns a page of keys, in their stored form, into what may be shown of them. It lasts for one request.</summary>
internal sealed class SubjectReader(IServiceProvider scope, StickleRuntime runtime, AttributeCatalog declared)
{
    private const int SampledValues = 200;

    public static readonly string[] NamingAttributes = ["name", "full_name", "display_name", "username", "email"];

    private readonly Dictionary<int, List<AttributeColumn>> _columns = [];

    public static string KeyText(StickleModel model, object subject) => StoredModel.StoredKeyText(model.EntityKeyOf(subject));

    public Entities EntitiesOf(StickleModel model) => Entities.Of(scope, model);

    /// <summary>The declared attributes, then the others by name, with the type that their first values all read as.</summary>
    public async Task<IReadOnlyList<AttributeColumn>> ColumnsAsync(StickleModel model, CancellationToken cancellationToken)
    {
        if (_columns.TryGetValue(model.Id, out var known))
        {
            return known;
        }

        await using var session = await runtime.OpenAsync(cancellationToken);
        List<AttributeColumn> columns =
            [.. declared.Of(
                model).Select(own => new AttributeColumn(own.Name, own.Label, own.Description, own.Type, own.Format))];
        var recorded = await session.QueryAsync(
            $"SELECT name, id {AttributeSheet.Attributes(session.Tables, model)}",
            row => (Name: row.GetString(0), Id: row.GetInt64(1)),
            cancellationToken);
        var others = recorded.Where(metric => declared.Find(model, metric.Name) is null);
        foreach (var some in others.OrderBy(metric => metric.Name, StringComparer.Ordinal).Chunk(100))
        {
            var samples = some.Select((metric, index) => (Sql)$"""
                SELECT {index}, count(text), count(boolean), count(number), count(date), count(date) + count(instant) FROM (
                    SELECT * FROM {session.Tables.For(model).Attributes} WHERE metric = {metric.Id} LIMIT {SampledValues}) sample
                """);
            columns.AddRange(await session.QueryAsync(
                $"{Sql.UnionAll(samples)} ORDER BY 1",
                row =>
                {
                    bool All(int ordinal) => row.GetInt64(ordinal) > 0 && row.GetInt64(ordinal) >= row.GetInt64(1);
                    var name = some[row.GetInt32(0)].Name;
                    var type = All(2) ? AttributeType.Boolean
                        : All(3) ? AttributeType.Number
                        : All(4) ? AttributeType.Date
                        : All(5) ? AttributeType.DateTime
                        : AttributeType.Text;
                    return new AttributeColumn(name, DeclaredAttribute.LabelOf(name), null, type, StickleFormat.None);
                },
                cancellationToken));
        }

        return _columns[model.Id] = columns;
    }

    /// <summary>A row for each key, in their order, with the attributes that have a value.</summary>
    public async Task<List<SubjectRow>> RowsAsync(
        StickleModel model, IReadOnlyCollection<object> subjects, CancellationToken cancellationToken)
    {
        var columns = await ColumnsAsync(model, cancellationToken);
        var names = await NamesAsync(model, subjects, cancellationToken);
        var values = await ValuesAsync(model, subjects, columns.Select(column => column.Name), cancellationToken);
        return
        [
            .. subjects.Select(subject => new SubjectRow(
                KeyText(model, subject),
                names[subject],
                columns.Where(column => values.ContainsKey((subject, column.Name)))
                    .ToDictionary(column => column.Name, column => column.Read(values[(subject, column.Name)])))),
        ];
    }

    /// <summary>The display name of each key: the app's, or an attribute that names it, or the key.</summary>
    public async Task<Dictionary<object, string>> NamesAsync(
        StickleModel model, IReadOnlyCollection<object> subjects, CancellationToken cancellationToken)
    {
        if (subjects.Count == 0)
        {
            return [];
        }

        var given = await EntitiesOf(model).NamesAsync(subjects, cancellationToken);
        var values = await ValuesAsync(model, subjects, NamingAttributes, cancellationToken);
        return subjects.Distinct().ToDictionary(
            subject => subject,
            subject => NamingAttributes.Select(name => values.GetValueOrDefault((subject, name)))
                .Prepend(given.GetValueOrDefault(subject))
                .FirstOrDefault(name => !string.IsNullOrWhiteSpace(name)) ?? KeyText(model, subject));
    }

    private async Task<Dictionary<(object Subject, string Name), string>> ValuesAsync(
        StickleModel model, IReadOnlyCollection<object> subjects, IEnumerable<string> names, CancellationToken cancellationToken)
    {
        var metrics = names.ToDictionary(name => Metric.Of(model.Id, MetricKind.Attribute, name).Id);
        await using var session = await runtime.OpenAsync(cancellationToken);
        var dialect = session.Provider.Dialect;
        var rows = await session.QueryAsync(
            $"""
            SELECT subject, metric, text FROM {session.Tables.For(model).Attributes}
            WHERE {dialect.IsOneOf($"metric", KeyType.Integer, [.. metrics.Keys.Cast<object>()])}
                AND {dialect.IsOneOf($"subject", model.KeyType, subjects)} AND text IS NOT NULL
            """,
            row => KeyValuePair.Create((model.ReadKey(row, 0), metrics[row.GetInt64(1)]), row.GetString(2)),
            cancellationToken);
        return rows.ToDictionary();
    }
}
