using System.Linq.Expressions;
using System.Text.Json.Nodes;
using Stickle.Facts;
using Stickle.Refine.Matching;
using Stickle.Refine.Options;

namespace Stickle.Refine;

/// <summary>Filters by a choice among options. On an enum, they are its members unless others are given.</summary>
/// <param name="id">What blueprints hold.</param>
public class OptionCondition(string id) : RefineCondition(id)
{
    private List<Option>? _fixed;
    private Func<CancellationToken, Task<List<Option>>>? _compute;
    private List<Option>? _loaded;
    private string? _nullOption;
    private bool _ignoresInvalid;

    /// <inheritdoc/>
    protected override string TypeName => "option";

    /// <inheritdoc/>
    protected override bool UsesAttribute => true;

    private List<Option>? Fixed =>
        _fixed ??= _compute is null && Path?.Type is { IsEnum: true } type ? OptionValues.OfEnum(type) : null;

    /// <summary>Sets the options.</summary>
    public OptionCondition Options(params IEnumerable<Option> options) => Change(() => (_fixed, _compute) = ([.. options], null));

    /// <summary>Sets the options, as ids with their displays.</summary>
    public OptionCondition Options<TKey>(IEnumerable<KeyValuePair<TKey, string>> options)
        where TKey : notnull => Options(options.Select(pair => new Option(pair.Key, pair.Value)));

    /// <summary>Computes the options when they are needed, once for each use of the filter.</summary>
    public OptionCondition Options(Func<CancellationToken, Task<List<Option>>> options) =>
        Change(() => (_fixed, _compute) = (null, options));

    /// <summary>
    /// Takes the options from an enum. Each has its member's name as its id, and shows its <c>[Display]</c> name.
    /// </summary>
    public OptionCondition OptionsFromEnum<TEnum>()
        where TEnum : struct, Enum => Options(OptionValues.OfEnum(typeof(TEnum)));

    /// <summary>Names the option that stands for having no value.</summary>
    public OptionCondition NullOption(string optionId) => Change(() => _nullOption = optionId);

    /// <summary>Drops a selected id that is no option, in place of an error. Either way it never reaches the query.</summary>
    public OptionCondition IgnoreInvalidSelections() => Change(() => _ignoresInvalid = true);

    internal override async Task<JsonObject> ToJsonAsync(CancellationToken cancellationToken)
    {
        var json = await base.ToJsonAsync(cancellationToken);
        json["options"] = ToJson(await ListAsync(cancellationToken));
        return json;
    }

    /// <summary>The options with these ids that this viewer may pick.</summary>
    internal virtual async Task<List<Option>> FindAsync(IReadOnlyList<string> ids, CancellationToken cancellationToken) =>
        (await ListAsync(cancellationToken)).FindAll(option => ids.Contains(option.Id));

    internal virtual async Task<List<Option>> SearchAsync(string text, CancellationToken cancellationToken) =>
        (await ListAsync(cancellationToken))
            .FindAll(option => StoredText.Fold(option.Display).Contains(StoredText.Fold(text), StringComparison.Ordinal));

    internal JsonArray ToJson(IEnumerable<Option> options) =>
        new([.. (Context.Settings.OrderOptions?.Invoke(options) ?? options).Select(option => option.ToJson())]);

    /// <inheritdoc/>
    protected override IEnumerable<Clause> StandardClauses() =>
    [
        new Clause(Clauses.EqualTo, "Is").WithInput(new("selected", InputKind.Option, "Selection")),
        new Clause(Clauses.NotEqualTo, "Is Not").WithInput(new("selected", InputKind.Option, "Selection")),
        new Clause(Clauses.In, "Is One Of").RequiresInputs("selected"),
        new Clause(Clauses.NotIn, "Is Not One Of").RequiresInputs("selected"),
        .. PresenceClauses(),
    ];

    /// <inheritdoc/>
    protected override ValueTask<Match> ApplyAsync(CriterionInput input, CancellationToken cancellationToken)
    {
        ArgumentNullException.ThrowIfNull(input);
        return new(Clauses.Apply(input.Clause, clause => clause == Clauses.Set ? Path!.IsSet : IsOneOf(input.Chosen)));
    }

    private protected override InputField? StandardInput(string name) =>
        name == "selected" ? new(name, InputKind.Options, "Selection") : base.StandardInput(name);

    private protected override async Task CheckAsync(CriterionInput input, CancellationToken cancellationToken)
    {
        if (!AsksFor("selected", input) || input.Ids("selected") is not { } ids)
        {
            return;
        }

        var found = (await FindAsync(ids, cancellationToken)).DistinctBy(option => option.Id).ToDictionary(option => option.Id);
        input.Chosen = [.. ids.Where(found.ContainsKey).Select(selected => found[selected])];
        if (!_ignoresInvalid && ids.FirstOrDefault(selected => !found.ContainsKey(selected)) is { } unknown)
        {
            input.Reject("selected", "{0} is not one of the options.", StoredText.Quote(unknown));
        }
    }

    private protected override IEnumerable<string> OwnFaults() => Fixed is not { } options
        ? _compute is null ? ["It has no options."] : []
        :
        [
            .. options.CountBy(option => option.Id)
                .Where(pair => pair.Value > 1)
                .Select(pair => $"It has the option '{pair.Key}' twice."),
            .. options.Where(option => option.Id != _nullOption && option.ValueFrom is null && Path is not null)
                .Where(option => option.Value is null || OptionValues.As(option.Value, Path!.Type) is null)
                .Select(option => $"The value of the option '{option.Id}' is not of type {Path!.Type.Name}."),
            .. _nullOption is null || options.Exists(option => option.Id == _nullOption)
                ? Array.Empty<string>()
                : [$"Its null option '{_nullOption}' is not among its options."],
        ];

    /// <summary>The options that are known without a search.</summary>
    private protected async Task<List<Option>> ListAsync(CancellationToken cancellationToken) => _loaded ??=
        Fixed?.ConvertAll(option => option.Localized(Context)) ?? (_compute is null ? [] : await _compute(cancellationToken));

    private Match IsOneOf(IReadOnlyList<Option> chosen)
    {
        var type = Path!.Type;
        var values = chosen.Where(option => option.Id != _nullOption)
            .Select(option => option.ValueFrom is { } compute ? compute(Context) : option.Value)
            .OfType<object>()
            .Select(value => OptionValues.As(value, type)
                ?? throw new InvalidOperationException(
                    $"An option of '{Id}' has the value '{value}', which is not of type {type.Name}."))
            .ToArray();
        var array = Array.CreateInstance(type, values.Length);
        values.CopyTo(array, 0);
        var among = Path.Passes(
            Expression.Call(
                typeof(Enumerable), "Contains", [type], AttributePath.Parameter(array, array.GetType()), Path.As(type)));
        return (chosen.Any(option => option.Id == _nullOption) ? Match.Any(among, Match.Not(Path.IsSet)) : among)
            .ForThisViewer(chosen.Any(option => option.ValueFrom is not null));
    }

    private OptionCondition Change(Action change)
    {
        change();
        return this;
    }
}
