namespace Stickle.Refine;

/// <summary>What an input holds, which tells the server how to check it and the builder how to show it.</summary>
public enum InputKind
{
    /// <summary>Text of up to 1,000 characters.</summary>
    Text,

    /// <summary>A number, or text that reads as one.</summary>
    Number,

    /// <summary>A number with no fraction.</summary>
    WholeNumber,

    /// <summary>A day, as <c>yyyy-MM-dd</c>.</summary>
    Date,

    /// <summary>True or false.</summary>
    Boolean,

    /// <summary>The id of one of the input's <see cref="InputField.Choices"/>.</summary>
    Choice,

    /// <summary>An array with the id of one of the condition's options.</summary>
    Option,

    /// <summary>An array with the ids of some of the condition's options.</summary>
    Options,
}

/// <summary>Something that the user fills in.</summary>
/// <param name="Name">Its key in a criterion's input.</param>
/// <param name="Kind">What it holds.</param>
/// <param name="Label">What the user sees.</param>
public sealed record InputField(string Name, InputKind Kind, string Label)
{
    /// <summary>Whether it must be filled in, as by default.</summary>
    public bool Required { get; init; } = true;

    /// <summary>The least number allowed.</summary>
    public decimal? Min { get; init; }

    /// <summary>The greatest number allowed.</summary>
    public decimal? Max { get; init; }

    /// <summary>What the builder starts it with.</summary>
    public object? Default { get; init; }

    /// <summary>What a <see cref="InputKind.Choice"/> offers.</summary>
    public IReadOnlyList<Option> Choices { get; init; } = [];

    /// <summary>Asks for it only while another input, or the clause, has one of these values.</summary>
    public (string Input, IReadOnlyList<string> Values)? OnlyWhen { get; init; }

    internal bool AppliesTo(CriterionInput input) => OnlyWhen is not var (other, values) || values.Contains(input.Text(other));
}
