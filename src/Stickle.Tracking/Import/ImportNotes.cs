using Stickle.Facts;

namespace Stickle.Import;

/// <summary>What was read as written but may not be what the file's author meant.</summary>
internal sealed class ImportNotes
{
    private const int NamesWatched = 10_000;
    private const int NotesKept = 20;

    private readonly List<string> _notes = [];
    private readonly HashSet<string> _names = [];
    private readonly Dictionary<string, string> _nameByKey = [];

    public IReadOnlyList<string> All => _notes;

    public void Add(string note)
    {
        if (_notes.Count < NotesKept)
        {
            _notes.Add(note);
        }
    }

    public void AddFor(ColumnRoles roles)
    {
        if (roles.Value is { Profile: { Currency: { } one, OtherCurrency: { } other } } value)
        {
            Add($"Column '{value.Name}' has both {one} and {other}. Values are stored as they are, without a currency.");
        }

        foreach (var (column, _) in roles.Attributes)
        {
            if (column.Profile is { FirstText: var (line, text) } profile && (profile.HoldsNumbers || profile.HoldsDates))
            {
                Add($"Column '{column.Name}' mostly holds {(profile.HoldsDates ? "dates" : "numbers")}, but line {line} has " +
                    $"{StoredText.Quote(text)}, which is stored as text.");
            }
        }
    }

    public void SeeEvent(string? name)
    {
        if (name is null || _names.Count == NamesWatched || !_names.Add(name))
        {
            return;
        }

        var key = Column.KeyOf(Cell.Narrow(name));
        if (!_nameByKey.TryAdd(key, name))
        {
            Add($"{StoredText.Quote(_nameByKey[key])} and {StoredText.Quote(name)} are two events: names match exactly.");
        }
    }
}
