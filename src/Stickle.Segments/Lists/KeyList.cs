using Stickle.Facts;
using Stickle.Models;

namespace Stickle.Segments.Lists;

/// <summary>The keys given for a static segment, each once and in the order given.</summary>
internal sealed class KeyList
{
    public const int MaxKeys = 1_000_000;

    // Text that cannot be a key stands for itself, in a box that no key equals.
    private readonly OrderedDictionary<object, (string Text, bool IsRepeated)> _keys = [];

    public KeyList(StickleModel model, IEnumerable<string> texts)
    {
        foreach (var text in texts)
        {
            var key = model.TryParseEntityKey(text) is { } parsed ? model.Store(parsed) : new Tuple<string>(text);
            _keys[key] = _keys.TryGetValue(key, out var earlier) ? (earlier.Text, true) : (text, false);
            if (_keys.Count > MaxKeys)
            {
                throw new StickleInputException($"A list may have {MaxKeys} keys at once. Split it, and append the parts.");
            }
        }

        Subjects = [.. _keys.Keys.Where(key => key is not Tuple<string>)];
    }

    /// <summary>Those that could be keys, in their stored form.</summary>
    public IReadOnlyCollection<object> Subjects { get; }

    public List<string> Repeated => [.. _keys.Values.Where(key => key.IsRepeated).Select(key => key.Text)];

    public static string Sample(IReadOnlyList<string> keys) =>
        string.Join(", ", keys.Take(10).Select(key => StoredText.Quote(key))) + (keys.Count > 10 ? ", …" : "");

    public List<string> Except(HashSet<object> known) =>
        [.. _keys.Where(key => !known.Contains(key.Key)).Select(key => key.Value.Text)];
}
