using System.Data.Common;
using Microsoft.Extensions.DependencyInjection;
using Stickle.Attributes;
using Stickle.Facts;
using Stickle.Hosting;
using Stickle.Models;
using Stickle.Storage;
using AttributeType = Stickle.Filters.AttributeType;

namespace Stickle.Refine.Behaviour;

/// <summary>An attribute, and the type of the condition that suits it.</summary>
internal sealed record KnownAttribute(string Name, string Label, AttributeType Type, IReadOnlyList<string> Choices);

/// <summary>
/// The attributes, events and segments of one model. Each list is read once, when it is first needed, from the tables of names.
/// </summary>
internal sealed class KnownNames(RefineContext context, StickleModel model)
{
    private const int Sample = 100;
    private const int AttributesInOneStatement = 100;

    private List<KnownAttribute>? _attributes;
    private List<Option>? _events;
    private List<Option>? _segments;

    private AttributeCatalog Catalog => context.Services.GetRequiredService<AttributeCatalog>();

    private Tables Tables => context.Runtime.Storage.Tables;

    public string LabelOf(string attribute) => Catalog.Find(model, attribute)?.Label ?? DeclaredAttribute.LabelOf(attribute);

    public string? DescriptionOf(string attribute) => Catalog.Find(model, attribute)?.Description;

    public async Task<List<KnownAttribute>> AttributesAsync(CancellationToken cancellationToken)
    {
        if (_attributes is not null)
        {
            return _attributes;
        }

        List<KnownAttribute> all =
        [
            .. Catalog.Of(model).Select(declared => new KnownAttribute(
                declared.Name,
                declared.Label,
                Enum.Parse<AttributeType>(declared.Type.ToString(), ignoreCase: true),
                declared.Choices)),
        ];
        var others = (await NamesAsync(MetricKind.Attribute, [model], cancellationToken)).Except(all.Select(known => known.Name));
        foreach (var names in others.ToList().Chunk(AttributesInOneStatement))
        {
            all.AddRange(await ReadAsync(Sql.UnionAll(names.Select(Census)), Classify, cancellationToken));
        }

        return _attributes = [.. all.OrderBy(known => known.Label, StringComparer.OrdinalIgnoreCase).ThenBy(known => known.Name)];
    }

    /// <summary>With those of its members, whose events a group pools.</summary>
    public async Task<List<Option>> EventsAsync(CancellationToken cancellationToken) => _events ??=
    [
        .. (await NamesAsync(MetricKind.Event, [model, .. context.Runtime.Groups.MemberModelsOf(model)], cancellationToken))
            .Order(StringComparer.OrdinalIgnoreCase)
            .Select(name => new Option(name, name)),
    ];

    public async Task<List<Option>> SegmentsAsync(CancellationToken cancellationToken) => _segments ??=
    [
        .. (await ReadAsync(
                $"SELECT name, title FROM {Tables.Segments} WHERE model = {model.Id} AND NOT archived",
                row => new Option(row.GetString(0), row.GetString(1)),
                cancellationToken))
            .OrderBy(option => option.Display, StringComparer.OrdinalIgnoreCase),
    ];

    // The type of most of the values, so that a few "n/a" do not make a number text.
    private static KnownAttribute Classify(DbDataReader row)
    {
        var type = Most(2) && row.GetInt64(6) == 0 ? AttributeType.Number
            : Most(3) ? AttributeType.Boolean
            : !Most(4) ? AttributeType.Text
            : row.GetInt64(5) > 0 ? AttributeType.Datetime
            : AttributeType.Date;
        return new(row.GetString(0), DeclaredAttribute.LabelOf(row.GetString(0)), type, []);

        bool Most(int column) => 2 * row.GetInt64(column) > row.GetInt64(1);
    }

    // The last column counts codes with a leading zero, such as postcodes.
    private Sql Census(string name) => $"""
        SELECT CAST({name} AS text), count(*), count(v.number), count(v.boolean),
            count(CASE WHEN v.date IS NOT NULL OR v.instant IS NOT NULL THEN 1 END),
            count(CASE WHEN v.instant IS NOT NULL AND length(v.text) > 10 THEN 1 END),
            count(CASE WHEN v.number IS NOT NULL AND v.text LIKE '0_%' AND v.text NOT LIKE '0.%' THEN 1 END)
        FROM (
            SELECT * FROM {Tables.For(model).Attributes} a
            WHERE metric = {Metric.Of(model.Id, MetricKind.Attribute, name).Id} AND a.text <> ''
            ORDER BY subject LIMIT {Sample}
        ) v
        """;

    private async Task<IEnumerable<string>> NamesAsync(
        MetricKind kind, IEnumerable<StickleModel> models, CancellationToken cancellationToken)
    {
        var ids = Sql.Join(", ", models.Select(one => Sql.Value(one.Id)));
        var names = await ReadAsync(
            $"SELECT DISTINCT name FROM {Tables.Metrics} WHERE model IN ({ids}) AND kind = {(short)kind}",
            row => row.GetString(0),
            cancellationToken);
        return names.Where(name => !string.IsNullOrWhiteSpace(name) && !Picker.IsReserved(name));
    }

    private async Task<List<T>> ReadAsync<T>(Sql sql, Func<DbDataReader, T> read, CancellationToken cancellationToken)
    {
        using var outside = StickleRuntime.OutsideAmbientTransaction();
        await using var session = await context.Runtime.OpenAsync(cancellationToken);
        return await session.QueryAsync(sql, read, cancellationToken);
    }
}
