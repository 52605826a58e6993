namespace Stickle.Import;

/// <summary>The first cell seen to prove each of two rival spellings: a decimal mark, or a day and month order.</summary>
internal sealed class Evidence<T> where T : struct, Enum
{
    private (T Spelling, long Line, string Text)? _first;
    private (T Spelling, long Line, string Text)? _rival;

    public bool IsEmpty => _first is null;

    /// <summary>The spelling, if every cell that proves one agrees.</summary>
    public T? Settled => _rival is null ? _first?.Spelling : null;

    /// <summary>Two cells that disagree.</summary>
    public string? Conflict =>
        (_first, _rival) is ({ } a, { } b) ? $"'{a.Text}' on line {a.Line} and '{b.Text}' on line {b.Line}" : null;

    public static Evidence<T> Pool(IEnumerable<Evidence<T>> all)
    {
        var pooled = new Evidence<T>();
        foreach (var proof in all.SelectMany(e => new[] { e._first, e._rival }))
        {
            pooled.Add(proof?.Spelling, proof?.Line ?? 0, proof?.Text ?? "");
        }

        return pooled;
    }

    public void Add(T? spelling, long line, string text)
    {
        if (spelling is not { } proved)
        {
            return;
        }

        _first ??= (proved, line, text);
        if (!EqualityComparer<T>.Default.Equals(_first.Value.Spelling, proved))
        {
            _rival ??= (proved, line, text);
        }
    }
}
