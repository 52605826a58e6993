using System.Globalization;
using Stickle.Attributes;
using Stickle.Dashboard.Overview;
using Stickle.Dashboard.Pages;
using Stickle.Dashboard.Subjects;
using Stickle.Groups;
using Stickle.Hosting;
using Stickle.Storage;

namespace Stickle.Dashboard.Profile;

/// <summary>The groups that a subject is in, and the members that it has.</summary>
internal sealed class Relatives(Subject subject)
{
    private const int GroupsShown = 10;
    private const int MembersShown = 20;
    private const int AttributesShown = 8;

    private readonly StickleRuntime _runtime = subject.Http.Get<StickleRuntime>();
    private readonly SubjectReader _reader = subject.Http.Get<SubjectReader>();
    private readonly CancellationToken _aborted = subject.Http.RequestAborted;

    public async Task<List<Group>> GroupsAsync()
    {
        var groups = new List<Group>();
        await using var session = await _runtime.OpenAsync(_aborted);
        foreach (var model in _runtime.Groups.GroupModelsOf(subject.Model))
        {
            var pairs = new MemberPairs(_runtime, session.Context).Between(subject.Model, model, (member, _) => Is(member));
            var keys = await session.QueryAsync(
                $"SELECT subject FROM ({pairs}) pairs ORDER BY subject LIMIT {GroupsShown}",
                row => model.ReadKey(row, 0),
                _aborted);
            var names = await _reader.NamesAsync(model, keys, _aborted);
            groups.AddRange(keys.Select(key => new Group(model.Name, SubjectReader.KeyText(model, key), names[key])));
        }

        return groups;
    }

    /// <summary>For each model of members: a page of them, as <c>?MODEL_page</c> says, and the aggregates of all.</summary>
    public async Task<List<MemberList>> MembersAsync()
    {
        var lists = new List<MemberList>();
        await using var session = await _runtime.OpenAsync(_aborted);
        foreach (var model in _runtime.Groups.MemberModelsOf(subject.Model))
        {
            var pairs = new MemberPairs(_runtime, session.Context).Between(model, subject.Model, (_, group) => Is(group));
            var total = await session.NumberAsync($"SELECT count(*) FROM ({pairs}) pairs", _aborted);
            var asked =
                long.TryParse(subject.Http.Parameter($"{model.Name}_page"), CultureInfo.InvariantCulture, out var n) ? n : 1;
            var page = Math.Clamp(asked, 1, Math.Max(1, (total + MembersShown - 1) / MembersShown));
            var keys = await session.QueryAsync(
                $"SELECT member FROM ({pairs}) pairs ORDER BY member LIMIT {MembersShown} OFFSET {(page - 1) * MembersShown}",
                row => model.ReadKey(row, 0),
                _aborted);
            var columns = await _reader.ColumnsAsync(model, _aborted);
            var rows = await _reader.RowsAsync(model, keys, _aborted);
            var shown = columns.Where(
                column => rows.Exists(row => row.Attributes.ContainsKey(column.Name))).Take(AttributesShown).ToList();
            var activity = await subject.Http.Get<DailyFigures>().OfSubjectsAsync(model, keys, _aborted);
            var members = rows.Zip(keys, (row, key) => new Member(
                row.Key,
                row.Name,
                shown.ConvertAll(one => row.Attributes.GetValueOrDefault(one.Name)),
                activity.GetValueOrDefault(key)?.LastDay));
            lists.Add(new(model.Name, total, page, MembersShown, shown, [.. members], await AggregatesAsync(columns)));
        }

        return lists;
    }

    private async Task<List<Aggregate>> AggregatesAsync(IEnumerable<AttributeColumn> columns)
    {
        var (group, aggregates) = (_reader.EntitiesOf(subject.Model).Reference(subject.Key), new List<Aggregate>());
        foreach (var column in columns.Where(column => column.Type == AttributeType.Number).Take(AttributesShown))
        {
            var figures = await subject.Http.Get<IMemberAttributes>().AggregateAsync(group, column.Name, asOf: null, _aborted);
            aggregates.Add(new(column, figures));
        }

        return aggregates.FindAll(aggregate => aggregate.Figures.Count > 0);
    }

    private Sql Is(Sql column) => $" AND {_runtime.Storage.Dialect.IsOneOf(column, subject.Model.KeyType, [subject.Key])}";

    internal sealed record Group(string Model, string Key, string Name);

    internal sealed record Member(string Key, string Name, List<object?> Values, DateOnly? LastActive);

    internal sealed record Aggregate(AttributeColumn Attribute, MemberAggregate Figures);

    internal sealed record MemberList(
        string Model,
        long Total,
        long Page,
        int PerPage,
        List<AttributeColumn> Attributes,
        List<Member> Rows,
        List<Aggregate> Aggregates);
}
