using Stickle.Describing;

namespace Stickle;

public partial class Filter
{
    /// <summary>The filter as an English sentence about one subject, as plain text. The wording is not for parsing.</summary>
    public string Describe() => Words.Sentence(FilterClauses.Of(Node).Text);
}
