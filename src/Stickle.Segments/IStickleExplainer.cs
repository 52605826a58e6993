namespace Stickle;

/// <summary>Answers "why is this person here?". It is a scoped service, and it changes nothing.</summary>
public interface IStickleExplainer
{
    /// <summary>The filter's tree, with each condition's actual value and verdict for one subject.</summary>
    Task<Explanation> ExplainAsync(IStickleEntity entity, Filter filter, CancellationToken cancellationToken = default);

    /// <summary>The same for a segment class, beside the subject's stored membership.</summary>
    Task<SegmentExplanation> ExplainSegmentAsync<TSegment>(
        IStickleEntity entity, CancellationToken cancellationToken = default)
        where TSegment : ISegment;

    /// <summary>The same for the segment with this class name or saved name.</summary>
    Task<SegmentExplanation> ExplainSegmentByNameAsync(
        IStickleEntity entity, string name, CancellationToken cancellationToken = default);

    /// <summary>Who is in the segment of <typeparamref name="TEntity"/> with this name, as an English sentence.</summary>
    Task<string> DescribeSegmentAsync<TEntity>(string name, CancellationToken cancellationToken = default)
        where TEntity : class, IStickleEntity;
}

/// <summary>Why a segment's definition takes in one subject or leaves it out, and what its stored members say.</summary>
public sealed class SegmentExplanation
{
    internal SegmentExplanation(string name, Explanation definition, DateTimeOffset? memberSince, DateTimeOffset? exportedAt) =>
        (Name, Definition, MemberSince, ExportedAt) = (name, definition, memberSince, exportedAt);

    /// <summary>Its class name or saved name.</summary>
    public string Name { get; }

    /// <summary>Its conditions, as they stand for the subject now.</summary>
    public Explanation Definition { get; }

    /// <summary>Whether the subject is among the stored members.</summary>
    public bool IsMember => MemberSince is not null;

    /// <summary>When a stored member entered.</summary>
    public DateTimeOffset? MemberSince { get; }

    /// <summary>When all members were last recomputed, if ever.</summary>
    public DateTimeOffset? ExportedAt { get; }

    /// <summary>Whether the stored membership differs from what the definition says now.</summary>
    public bool IsOutOfDate => IsMember != Definition.Matches;

    /// <summary>A line about the membership, and then the tree.</summary>
    public override string ToString()
    {
        var stored = IsMember ? $"a member since {Describing.Words.Value(MemberSince)}" : "not a member";
        var exported = ExportedAt is null ? "never exported" : $"last exported at {Describing.Words.Value(ExportedAt)}";
        var differs = IsOutOfDate ? $", but {(IsMember ? "no longer matches" : "matches now")} ({exported})" : "";
        return $"{Describing.Words.Name(Name)}: {stored}{differs}\n{Definition}";
    }
}
