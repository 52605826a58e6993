using System.Globalization;
using System.Text.Json.Nodes;
using Stickle.Refine.Blueprints;

namespace Stickle.Refine.Inputs;

/// <summary>What is done with an input according to its kind.</summary>
internal static class InputChecks
{
    public const int MaxTextLength = 1000;
    public const int MaxSelected = 200;

    public static void Check(this InputField field, CriterionInput input)
    {
        var (name, number) = (field.Name, input.Number(field.Name));
        (string Message, object? Limit)? fault = field.Kind switch
        {
            _ when !input.Has(name) => field.Required ? ("{0} is required.", null) : null,
            InputKind.Text when input.Text(name) is null => ("{0} must be text.", null),
            InputKind.Text when input.Text(name)!.Length > MaxTextLength => ("{0} may have {1} characters.", MaxTextLength),
            InputKind.Number when number is null => ("{0} must be a number.", null),
            InputKind.WholeNumber when number is null || number % 1 != 0 => ("{0} must be a whole number.", null),
            InputKind.Number or InputKind.WholeNumber when number < field.Min => ("{0} must be at least {1}.", field.Min),
            InputKind.Number or InputKind.WholeNumber when number > field.Max => ("{0} must be at most {1}.", field.Max),
            InputKind.Date when input.Date(name) is not { Year: > 1 and < 9999 } =>
                ("{0} must be a date such as {1}.", "2026-03-01"),
            InputKind.Boolean when input.Boolean(name) is null => ("{0} must be true or false.", null),
            InputKind.Choice when !field.Choices.Any(choice => choice.Id == input.Text(name)) =>
                ("{0} must be one of: {1}.", string.Join(", ", field.Choices.Select(choice => choice.Id))),
            InputKind.Option or InputKind.Options when input.Ids(name) is null => ("{0} must be a list of ids.", null),
            InputKind.Option when input.Ids(name)!.Count > 1 => ("{0} must be a single option.", null),
            InputKind.Options when input.Ids(name)!.Count > MaxSelected => ("{0} may have {1} options.", MaxSelected),
            _ => null,
        };
        if (fault is var (message, limit))
        {
            input.Reject(name, message, input.Context.Localize(field.Label), limit);
        }
    }

    /// <summary>A valid input in words.</summary>
    public static string Describe(this InputField field, CriterionInput input) => field.Kind switch
    {
        InputKind.Text => $"\"{input.Text(field.Name)}\"",
        InputKind.Number or InputKind.WholeNumber => input.Number(field.Name)!.Value.ToString(CultureInfo.CurrentCulture),
        InputKind.Date => input.Date(field.Name)!.Value.ToString("d", CultureInfo.CurrentCulture),
        InputKind.Choice => input.Context.Localize(field.Choices.First(choice => choice.Id == input.Text(field.Name)).Display),
        InputKind.Option or InputKind.Options => string.Join(", ", input.Chosen.Select(option => option.Display)),
        _ => $"{input.Context.Localize(field.Label)}: {input.Text(field.Name)}",
    };

    public static JsonObject ToJson(this InputField field, RefineContext context)
    {
        var json = new JsonObject
        {
            ["name"] = field.Name,
            ["type"] = field.Kind == InputKind.WholeNumber ? "integer" : field.Kind.ToString().ToLowerInvariant(),
            ["label"] = context.Localize(field.Label),
            ["required"] = field.Required,
        };
        Add("min", field.Min);
        Add("max", field.Max);
        Add("default", field.Default);
        Add(
            "choices",
            field.Kind == InputKind.Choice ? field.Choices.Select(choice => choice.Localized(context).ToJson()) : null);
        Add("only_when", field.OnlyWhen is var (input, values) ? new { input, values } : null);
        return json;

        void Add(string key, object? value)
        {
            if (value is not null)
            {
                json[key] = System.Text.Json.JsonSerializer.SerializeToNode(value, RefineJson.Web);
            }
        }
    }
}
