using Stickle.Facts;

namespace Stickle.Writing;

/// <summary>The facts of a batch that were new. Of the rest, those not counted here repeated an identity.</summary>
internal sealed class WrittenFacts : List<Fact>
{
    /// <summary>How many were left out because their subject has been erased.</summary>
    public int Erased { get; set; }

    /// <summary>How many were left out because retention keeps nothing of their day.</summary>
    public int Expired { get; set; }
}
