using Stickle.Facts;

namespace Stickle.Filters;

/// <summary>A value as text, waiting for a test. No character is a wildcard.</summary>
public class TextTests
{
    private readonly Func<ValueTest, FilterNode> _complete;

    internal TextTests(Func<ValueTest, FilterNode> complete) => _complete = complete;

    /// <summary>Exactly this text, in the same case.</summary>
    public Filter EqualTo(string text) => Compare(TextOperator.EqualTo, text);

    /// <summary>Any other text, or none.</summary>
    public Filter NotEqualTo(string text) => Compare(TextOperator.NotEqualTo, text);

    /// <summary>Exactly one of these texts, in the same case.</summary>
    public Filter In(params IEnumerable<string> texts) => With(TextListTest.Of(texts, isIn: true));

    /// <summary>Any other text than these, or none.</summary>
    public Filter NotIn(params IEnumerable<string> texts) => With(TextListTest.Of(texts, isIn: false));

    /// <summary>Holds this text, in any case.</summary>
    public Filter Contains(string text) => Compare(TextOperator.Contains, text);

    /// <summary>Begins with this text, in any case.</summary>
    public Filter BeginsWith(string text) => Compare(TextOperator.BeginsWith, text);

    /// <summary>Ends with this text, in any case.</summary>
    public Filter EndsWith(string text) => Compare(TextOperator.EndsWith, text);

    /// <summary>Missing or null.</summary>
    public Filter IsNull() => With(new StateTest(State.Null));

    /// <summary>Has a value, even an empty one.</summary>
    public Filter IsNotNull() => With(new StateTest(State.NotNull));

    private Filter Compare(TextOperator comparison, string text)
    {
        ArgumentNullException.ThrowIfNull(text);
        return With(new TextTest(comparison, StoredText.Clean(text)));
    }

    private Filter With(ValueTest test) => new(_complete(test));
}
