using Stickle.Facts;

namespace Stickle.Refine.Behaviour;

/// <summary>The events, attributes or segments that a condition's option inputs choose among.</summary>
internal sealed record Picker(Func<CancellationToken, Task<List<Option>>> ListAsync)
{
    public const string AnyEvent = "stickle:any";
    public const string Sessions = "stickle:sessions";
    public const string Page = "stickle:page:";
    public const string Under = "stickle:under:";

    /// <summary>Where there is nothing to choose, so that the user is not asked.</summary>
    public Option? Only { get; init; }

    /// <summary>Whether a search for a path offers it. Stored paths are never listed, since they hold ids and the like.</summary>
    public bool TakesPaths { get; init; }

    public static Picker Among(List<Option> options) =>
        new(_ => Task.FromResult(options)) { Only = options is [var only] ? only : null };

    public InputField[] Field(string name, string label, InputKind kind = InputKind.Option) =>
        Only is null ? [new(name, kind, label)] : [];

    public IReadOnlyList<string> Ids(CriterionInput input, string name) => Only is null ? input.Ids(name)! : [Only.Id];

    public async Task<List<Option>> ProvideAsync(OptionSearch ask, RefineContext context, CancellationToken cancellationToken)
    {
        var listed = await ListAsync(cancellationToken);
        if (ask.Find is { } ids)
        {
            return [.. listed.Where(option => ids.Contains(option.Id)), .. ids.SelectMany(PathOption)];
        }

        // A name typed in full comes first, however many others hold it.
        var (typed, part) = (ask.Search!.Trim(), StoredText.Fold(ask.Search!.Trim()));
        string[] paths = typed.StartsWith('/') ? [Page + typed, Under + typed] : [];
        return
        [
            .. paths.SelectMany(PathOption),
            .. listed.Where(option => Holds(option.Display) || (!IsReserved(option.Id) && Holds(option.Id)))
                .OrderBy(option => StoredText.Fold(option.Display) != part),
        ];

        bool Holds(string text) => StoredText.Fold(text).Contains(part, StringComparison.Ordinal);

        Option[] PathOption(string id) => !TakesPaths ? []
            : PathOf(id, Page) is { } page ? [new(id, context.Localize("Page {0}", page))]
            : PathOf(id, Under) is { } under ? [new(id, context.Localize("Any page under {0}", under))]
            : [];
    }

    public static bool IsReserved(string id) => id.StartsWith("stickle:", StringComparison.Ordinal);

    public static string? PathOf(string id, string prefix) =>
        id.StartsWith(prefix + "/", StringComparison.Ordinal) ? id[prefix.Length..] : null;
}
