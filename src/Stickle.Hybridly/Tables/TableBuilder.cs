using System.Linq.Expressions;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace Stickle.Hybridly;

/// <summary>Declares a table. An action redirects back, unless it returns a result of its own.</summary>
public sealed class TableBuilder<T>
{
    private RecordKey<T>? _key;

    internal TableBuilder()
    {
    }

    /// <summary>Sets this table's parameters apart from those of others on the page, as in <c>?users-page=</c>.</summary>
    public string? Scope { get; set; }

    /// <summary>The size of a page. By default, 15.</summary>
    public int PerPage { get; set; } = Pages.DefaultSize;

    /// <summary>The filters and sorts. One with a column's name makes that column filterable or sortable.</summary>
    public Refiners<T> Refiners { get; } = new();

    internal List<TableColumn<T>> Columns { get; } = [];

    internal List<TableAction<T>> InlineActions { get; } = [];

    internal List<TableAction<T>> BulkActions { get; } = [];

    internal RecordKey<T> RecordKey => _key ??= RecordKey<T>.ById();

    /// <summary>Says what is unique to a record. By default, its <c>Id</c>.</summary>
    public void Key<TKey>(Expression<Func<T, TKey>> key) => _key = new RecordKey<T, TKey>(key);

    /// <summary>Adds a column for a property, named after it in camel case.</summary>
    public TableColumn<T> Column<TValue>(Expression<Func<T, TValue>> property)
    {
        var read = property.Compile(preferInterpretation: true);
        Columns.Add(new(Names.Of(property), record => read(record), typeof(TValue)));
        return Columns[^1];
    }

    /// <summary>Adds a column whose value is computed from the loaded record.</summary>
    public TableColumn<T> Column(string name, Func<T, object?> value)
    {
        Columns.Add(new(name, value, typeof(object)));
        return Columns[^1].Transform(value);
    }

    /// <summary>Adds an action on one record.</summary>
    public TableAction<T> InlineAction(string name, Func<T, Task> run) => InlineAction(name, ThenBack(run));

    /// <inheritdoc cref="InlineAction(string, Func{T, Task})"/>
    public TableAction<T> InlineAction(string name, Func<T, Task<IResult>> run)
    {
        InlineActions.Add(new(name, isBulk: false, async (query, cancellation) =>
            await Queries.ListAsync(query, cancellation) is [var record] ? await run(record) : null));
        return InlineActions[^1];
    }

    /// <summary>Adds an action on the selected records, which are all loaded.</summary>
    public TableAction<T> BulkAction(string name, Func<IReadOnlyList<T>, Task> run) => BulkAction(name, ThenBack(run));

    /// <inheritdoc cref="BulkAction(string, Func{IReadOnlyList{T}, Task})"/>
    public TableAction<T> BulkAction(string name, Func<IReadOnlyList<T>, Task<IResult>> run) =>
        AddBulk(name, async (query, cancellation) => await run(await Queries.ListAsync(query, cancellation)));

    /// <summary>Adds an action on a query for the selected records, which loads none.</summary>
    public TableAction<T> BulkQueryAction(string name, Func<IQueryable<T>, Task> run) => BulkQueryAction(name, ThenBack(run));

    /// <inheritdoc cref="BulkQueryAction(string, Func{IQueryable{T}, Task})"/>
    public TableAction<T> BulkQueryAction(string name, Func<IQueryable<T>, Task<IResult>> run) =>
        AddBulk(name, async (query, _) => await run(query));

    /// <summary>
    /// Takes away what this user may not have, so that showing the table and running an action cannot disagree.
    /// </summary>
    internal async Task CompleteAsync(HttpContext http)
    {
        TableColumn<T>.CheckNames(Columns, "column");
        TableAction<T>.CheckNames(InlineActions, "table's inline action");
        TableAction<T>.CheckNames(BulkActions, "table's bulk action");
        Refiners.Remove(name => name.Length > 0 && Columns.Exists(column => column.IsHidden && column.Stands(name)));
        if (InlineActions.Count + BulkActions.Count == 0)
        {
            return;
        }

        var options = HybridlyOptions.Of(http);
        if (options.EnableTableActions && Mount.Of(http) is null)
        {
            throw new InvalidOperationException(
                "A table's actions need an endpoint. Map its page on the group from MapHybridly.");
        }

        var allowed = options.EnableTableActions && (options.AuthorizeTableActions is not { } authorize || await authorize(http));
        foreach (var action in InlineActions.Concat(BulkActions).ToList())
        {
            if (!allowed || !await action.IsAllowedAsync(http))
            {
                _ = InlineActions.Remove(action) || BulkActions.Remove(action);
            }
        }
    }

    internal JsonObject RowOf(T record, int index, JsonObject? data, JsonSerializerOptions json)
    {
        var row = new JsonObject();
        foreach (var (name, value) in data ?? [])
        {
            if (!Columns.Exists(column => column.Stands(name)))
            {
                row[name] = new JsonObject { ["value"] = value?.DeepClone(), ["extra"] = new JsonObject() };
            }
        }

        foreach (var column in Columns.Where(column => !column.IsHidden))
        {
            row[column.Name] = column.CellOf(record, data, json);
        }

        // As text, since that is what a checkbox gives back, and JavaScript would round a long. Only actions need a hidden key.
        var hidden = InlineActions.Count + BulkActions.Count == 0
            && Columns.Exists(column => column.IsHidden && column.Stands(RecordKey.Name));
        row["__hybridId"] = hidden ? FilterValue.Format(index) : RecordKey.TextOf(record);
        return row;
    }

    private static Func<TInput, Task<IResult>> ThenBack<TInput>(Func<TInput, Task> run) => async input =>
    {
        var task = run(input);
        await task;

        // Task<HybridView> is no Task<IResult>, so such a callback arrives here.
        return task.GetType().GetProperty(nameof(Task<>.Result))?.GetValue(task) as IResult ?? Hybrid.Back();
    };

    private TableAction<T> AddBulk(string name, Func<IQueryable<T>, CancellationToken, Task<IResult?>> run)
    {
        BulkActions.Add(new(name, isBulk: true, run));
        return BulkActions[^1];
    }
}
