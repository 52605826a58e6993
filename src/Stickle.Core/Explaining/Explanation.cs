using System.Text;

namespace Stickle;

/// <summary>What one line of an <see cref="Explanation"/> stands for.</summary>
public enum ExplanationKind
{
    /// <summary>One condition, with the subject's actual value.</summary>
    Condition,

    /// <summary>Matches if all of its parts do.</summary>
    All,

    /// <summary>Matches if any of its parts does.</summary>
    Any,

    /// <summary>Matches if its one part does not.</summary>
    Not,

    /// <summary>A member or a group, shown as an example under a condition. Its part is its own explanation.</summary>
    Related,
}

/// <summary>Why one subject matches a filter, or does not: the filter's tree, with each condition's value and verdict.</summary>
public sealed class Explanation
{
    internal Explanation(ExplanationKind kind, string description, bool matches) =>
        (Kind, Description, Matches) = (kind, description, matches);

    /// <summary>Whether this is a condition, or how it combines its parts.</summary>
    public ExplanationKind Kind { get; }

    /// <summary>What is asked, in English and as plain text.</summary>
    public string Description { get; }

    /// <summary>The verdict, which follows from the condition's value or from the verdicts of the parts.</summary>
    public bool Matches { get; }

    /// <summary>The value that a condition tests, such as a <see cref="decimal"/> or a time. Null where there is none.</summary>
    public object? Value { get; internal init; }

    /// <summary>What was found for a condition, in English and as plain text. Null for other kinds.</summary>
    public string? Actual { get; internal init; }

    /// <summary>What it combines. A condition on members or groups has up to three of them here.</summary>
    public IReadOnlyList<Explanation> Parts { get; internal init; } = [];

    /// <summary>Whether its value was read from the app's own columns, which the dashboard must not show.</summary>
    internal bool IsFromRow { get; init; }

    /// <summary>The tree as indented lines.</summary>
    public override string ToString() => Write(new(), 0).ToString().TrimEnd('\n');

    private StringBuilder Write(StringBuilder text, int depth)
    {
        text.Append(Matches ? "yes  " : "no   ").Append(' ', 2 * depth).Append(Description);
        text.Append(Actual is null ? "" : $": {Actual}").Append('\n');
        return Parts.Aggregate(text, (written, part) => part.Write(written, depth + 1));
    }
}
